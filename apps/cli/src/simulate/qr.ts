/** Tile QR with one tree, or with the best of the named ones. */
import * as dag from '@tilewise/dag';
import { listSchedule } from '@tilewise/simulator';
import { readTree } from '../tree.js';
import type { Model, TreeResult } from './model.js';
import { refuse, type SimulateFlags, type Tiles } from './request.js';

const PLAIN = ['greedy', 'grasap', 'asap', 'fibonacci', 'binary', 'flat'] as const;
const SIZED = ['plasma', 'hadri-semi', 'hadri-full'] as const;
/** Limits on the domain sizes tried for one family: their number, and their tasks together. */
const MOST_SIZES = 64;
const SWEEP_TASKS = 2e6;

/** With TT kernels, which have the most: the sum over k < min(p, q) of (2(p − k) − 1)(q − k). */
export function qrTasks({ rows: p, cols: q }: Tiles): number {
  const n = Math.min(p, q);
  const [sum, squares] = [(n * (n - 1)) / 2, (n * (n - 1) * (2 * n - 1)) / 6];
  return n * q * (2 * p - 1) - sum * (2 * p + 2 * q - 1) + 2 * squares;
}

function build(
  tree: dag.Tree,
  { rows, cols }: Tiles,
  { kernels, domain }: SimulateFlags,
): [dag.Graph, dag.TileGrid] {
  const steps = dag.qrSteps(dag.eliminationList(tree, rows, cols, { domain }), { kernels, domain });
  const builder = new dag.GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => builder.grid(name, rows, cols));
  dag.qr(builder, { A, T, U }, steps);
  return [builder.build(), A];
}

/** Every size where that is cheap, and otherwise some in geometric progression. */
function domainSizes(tiles: Tiles): number[] {
  const count = Math.max(4, Math.min(MOST_SIZES, Math.floor(SWEEP_TASKS / qrTasks(tiles))));
  if (tiles.rows <= count) return Array.from({ length: tiles.rows }, (_, k) => k + 1);
  return [...new Set(Array.from({ length: count }, (_, k) => Math.round(tiles.rows ** (k / count))))];
}

/** The first of the fastest. */
function best(results: TreeResult[]): TreeResult {
  const time = ({ makespan, criticalPath }: TreeResult): number => makespan ?? criticalPath;
  return results.reduce((leader, result) => (time(result) < time(leader) ? result : leader));
}

function compareTrees(tiles: Tiles, flags: SimulateFlags, weights: dag.Weights): TreeResult[] {
  const { processors, policy, seed } = flags;
  const judge = (name: dag.TreeName): TreeResult => {
    const [graph] = build(name, tiles, flags);
    const makespan = processors && listSchedule(graph, { processors, weights, policy, seed }).makespan;
    return { name, criticalPath: dag.criticalPath(graph, weights), makespan };
  };
  const sizes = domainSizes(tiles);
  return [
    ...PLAIN.map(judge),
    ...SIZED.map((family) => best(sizes.map((size) => judge(`${family}:${size}`)))),
  ];
}

export async function qrModel(tiles: Tiles, flags: SimulateFlags, weights: dag.Weights): Promise<Model> {
  const { grid, tree: asked = grid ? `hierarchical:${grid[0]}` : 'greedy', kernels = 'tt', domain } = flags;
  const comparing = asked === 'all' || asked === 'auto';
  if (comparing && grid) refuse(`--tree ${asked} compares trees on one node, so it does not go with --grid.`);
  const compared = comparing ? compareTrees(tiles, flags, weights) : undefined;
  const tree = compared ? best(compared).name : asked;
  const [graph, a] = build(await readTree(tree), tiles, flags);
  const parts = [
    `QR on ${tiles.rows} x ${tiles.cols} tiles`,
    `tree ${tree}${compared ? ' (the best of those compared)' : ''}`,
    domain && `over flat domains of ${domain}`,
    `${kernels.toUpperCase()} kernels`,
  ];
  return {
    title: parts.filter(Boolean).join(', '),
    graph,
    weights,
    table: dag.zeroingTimes(graph, a),
    comparison: asked === 'all' ? compared : undefined,
    details: { tree, kernels },
  };
}
