/** LAUUM in place: (Lᴴ·L)(i,j) = L(i,i)ᴴ·L(i,j) + Σ L(k,i)ᴴ·L(k,j), for j ≤ i < k. */
import type { TaskSink } from '../builder.js';
import type { TileGrid } from '../grid.js';
import { lowerOn, product } from './calls.js';
import { checkLoop, type Loop, range, side, triangleTasks } from './loops.js';

const TRMM = lowerOn('left', { adjoint: true });
const GEMM = product({ adjointA: true });
const SYRK = { alpha: 1, adjoint: true };

/** Overwrites the lower triangle L of `a` with the lower triangle of Lᴴ·L. */
export function triangularProduct(graph: TaskSink, a: TileGrid, { loop = 'U' }: { loop?: Loop } = {}): void {
  const t = side(a);
  checkLoop(loop);
  graph.announce(triangleTasks(t));
  for (let i = 0; i < t; i++) {
    for (let j = 0; j < i; j++) graph.add('trmm', { reads: a.at(i, i), updates: a.at(i, j), args: TRMM });
    graph.add('lauum', { updates: a.at(i, i) });
    for (let j = 0; j < i; j++) {
      for (const k of range(i + 1, t, loop)) {
        graph.add('gemm', {
          reads: [a.at(k, i), a.at(k, j)],
          updates: a.at(i, j),
          args: GEMM,
          commutes: 'sum',
        });
      }
    }
    for (let k = i + 1; k < t; k++)
      graph.add('syrk', { reads: a.at(k, i), updates: a.at(i, i), args: SYRK, commutes: 'sum' });
  }
}
