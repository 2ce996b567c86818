/** The graphs that the tables measure: those that the runtime executes. */
import {
  eliminationList,
  type Graph,
  GraphBuilder,
  qr,
  qrSteps,
  type TileGrid,
  type TreeName,
} from '@tilewise/dag';
import { range } from './table.js';

export type Algorithm = (builder: GraphBuilder, a: TileGrid) => void;

/** The values of t on which a formula in t is fitted. */
export const ORDERS: number[][] = range(2, 16).map((t) => [t]);

export function squareGraph(algorithm: Algorithm, t: number): Graph {
  const builder = new GraphBuilder();
  algorithm(builder, builder.grid('A', t, t));
  return builder.build();
}

export function qrGraph(
  tree: TreeName,
  p: number,
  q: number,
  kernels: 'tt' | 'ts' = 'tt',
): { graph: Graph; A: TileGrid } {
  const builder = new GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => builder.grid(name, p, q));
  qr(builder, { A, T, U }, qrSteps(eliminationList(tree, p, q), { kernels }));
  return { graph: builder.build(), A };
}

/** Every [p, q] with q <= p <= most. */
export function tallShapes(most: number): number[][] {
  return range(1, most).flatMap((p) => range(1, p).map((q) => [p, q]));
}
