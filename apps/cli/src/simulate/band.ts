/** The first stage of `eigh` and `svd`, the reduction to a band, with panels as wide as the tiles. */
import * as dag from '@tilewise/dag';
import type { Model } from './model.js';
import { refuse, type SimulateFlags, type Tiles } from './request.js';
import { best, compareTrees, describeTree } from './trees.js';

type Kind = dag.BandReduction['kind'];

/** With TT kernels, which have the most: each panel of h tiles has about 2h steps, on as many tile columns. */
export const bandTasks = (kind: Kind, { rows: t }: Tiles): number =>
  Math.ceil(((kind === 'hermitian' ? 2 : 4) * (t + 1) ** 3) / 3);

function build(kind: Kind, tree: dag.TreeName, t: number, { kernels, domain }: SimulateFlags): dag.Graph {
  const reduction = dag.bandReduction(kind, { order: t, tree, kernels, domain });
  const builder = new dag.GraphBuilder();
  const a = builder.grid('A', t, t);
  const [V, T, U] = ['V', 'T', 'U'].map((name) => builder.grid(name, t, reduction.panels.length));
  dag.toBand(builder, a, { V, T, U }, reduction);
  return builder.build();
}

/** Each update takes as long as the QR kernels that it stands for. */
function measured(seconds: Record<string, number>): dag.Weights {
  const { unmqr, tsmqr, ttmqr } = seconds;
  return {
    ...seconds,
    bandUnmqr: unmqr,
    bandTsmqr: tsmqr,
    bandTtmqr: ttmqr,
    twoSidedUnmqr: 2 * unmqr,
    hermitianUnmqr: unmqr,
    hermitianTsmqr: 2 * tsmqr,
    hermitianTtmqr: 2 * ttmqr,
  };
}

export function bandModel(kind: Kind, tiles: Tiles, flags: SimulateFlags, given: dag.Weights): Model {
  const { tree: asked = 'greedy', kernels = 'tt' } = flags;
  if (flags.grid) refuse('The reduction to a band runs on one node, so --grid does not go with it.');
  if (kind === 'hermitian' && tiles.rows === 1) refuse('One tile is a band already. Give --tiles 2 or more.');
  const weights = flags.weights === 'measured' ? measured(given as Record<string, number>) : given;
  const graphOf = (name: dag.TreeName): dag.Graph => build(kind, name, tiles.rows, flags);
  const comparing = asked === 'all' || asked === 'auto';
  const compared = comparing
    ? compareTrees(graphOf, tiles.rows, bandTasks(kind, tiles), flags, weights)
    : undefined;
  const tree = compared ? best(compared).name : asked;
  dag.checkTree(tree);
  const subject = `${kind === 'hermitian' ? 'A Hermitian' : 'A general'} matrix of ${tiles.rows} x ${tiles.rows} tiles`;
  return {
    title: `${subject} to a band, ${describeTree(tree, comparing, flags)}`,
    graph: graphOf(tree),
    weights,
    comparison: asked === 'all' ? compared : undefined,
    details: { tree, kernels },
  };
}
