/** Tile QR with one tree, or with the best of the named ones. */
import * as dag from '@tilewise/dag';
import { readTree } from '../tree.js';
import type { Model } from './model.js';
import { refuse, type SimulateFlags, type Tiles } from './request.js';
import { best, compareTrees, describeTree } from './trees.js';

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

export async function qrModel(tiles: Tiles, flags: SimulateFlags, weights: dag.Weights): Promise<Model> {
  const { grid, tree: asked = grid ? `hierarchical:${grid[0]}` : 'greedy', kernels = 'tt' } = flags;
  const comparing = asked === 'all' || asked === 'auto';
  if (comparing && grid) refuse(`--tree ${asked} compares trees on one node, so it does not go with --grid.`);
  const compared = comparing
    ? compareTrees((name) => build(name, tiles, flags)[0], tiles.rows, qrTasks(tiles), flags, weights)
    : undefined;
  const tree = compared ? best(compared).name : asked;
  const [graph, a] = build(await readTree(tree), tiles, flags);
  return {
    title: `QR on ${tiles.rows} x ${tiles.cols} tiles, ${describeTree(tree, comparing, flags)}`,
    graph,
    weights,
    table: dag.zeroingTimes(graph, a),
    comparison: asked === 'all' ? compared : undefined,
    details: { tree, kernels },
  };
}
