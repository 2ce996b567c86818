/**
 * X = L⁻¹ in place. For i > j, with k between them:
 *   from L·X = I,   X(i,j) = −L(i,i)⁻¹·(L(i,j)·X(j,j) + Σ L(i,k)·X(k,j))   (variants 1 and 3);
 *   from X·L = I,   X(i,j) = −(X(i,i)·L(i,j) + Σ X(i,k)·L(k,j))·X(j,j)     (variant 2).
 */
import type { TaskSink } from '../builder.js';
import { checkChoice } from '../error.js';
import type { TileGrid } from '../grid.js';
import { lowerOn, product } from './calls.js';
import { checkLoop, type Loop, range, side, triangleTasks } from './loops.js';

export type Variant = 1 | 2 | 3;

export interface TriangularInverseOptions {
  /**
   * 1 goes by rows; 2 by columns from the last, as the thesis's listing does; 3 is right-looking. The default
   * gives the whole inverse its shortest critical path: 1 up to six tiles a side, 3 from seven.
   */
  variant?: Variant;
  /** By default 'D' for variant 2, else 'U'. Variant 3 has one graph for both: it sums in its outer loop. */
  loop?: Loop;
}

// In flop weights, the pipelined inverse takes 12t + 2 with variant 1 and 9t + 23 with variant 3.
const CROSSOVER = 7;

const LEFT = lowerOn('left');
const RIGHT = lowerOn('right');
const MINUS_LEFT = lowerOn('left', { alpha: -1 });
const MINUS_RIGHT = lowerOn('right', { alpha: -1 });
const GEMM = product();

export function checkVariant(variant: Variant | undefined): void {
  if (variant !== undefined) checkChoice('variant', variant, [1, 2, 3]);
}

/** Overwrites the lower triangle L of `a` with L⁻¹. */
export function triangularInverse(
  graph: TaskSink,
  a: TileGrid,
  { variant = a.rows < CROSSOVER ? 1 : 3, loop = variant === 2 ? 'D' : 'U' }: TriangularInverseOptions = {},
): void {
  const t = side(a);
  checkVariant(variant);
  checkLoop(loop);
  graph.announce(triangleTasks(t));
  [byRows, byColumns, rightLooking][variant - 1](graph, a, loop);
}

function byRows(graph: TaskSink, a: TileGrid, loop: Loop): void {
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < i; j++) {
      graph.add('trmm', { reads: a.at(j, j), updates: a.at(i, j), args: RIGHT });
      for (const k of range(j + 1, i, loop)) gemm(graph, a, i, j, k);
      graph.add('trsm', { reads: a.at(i, i), updates: a.at(i, j), args: MINUS_LEFT });
    }
    graph.add('trtri', { updates: a.at(i, i) });
  }
}

function byColumns(graph: TaskSink, a: TileGrid, loop: Loop): void {
  for (let j = a.cols - 1; j >= 0; j--) {
    graph.add('trtri', { updates: a.at(j, j) });
    for (let i = a.rows - 1; i > j; i--) {
      graph.add('trmm', { reads: a.at(i, i), updates: a.at(i, j), args: LEFT });
      for (const k of range(j + 1, i, loop)) gemm(graph, a, i, j, k);
      graph.add('trmm', { reads: a.at(j, j), updates: a.at(i, j), args: MINUS_RIGHT });
    }
  }
}

/** Step k needs only column k of L, so it can run close behind the factorization. */
function rightLooking(graph: TaskSink, a: TileGrid, loop: Loop): void {
  for (let k = 0; k < a.cols; k++) {
    for (let i = k + 1; i < a.rows; i++) {
      graph.add('trsm', { reads: a.at(k, k), updates: a.at(i, k), args: MINUS_RIGHT });
    }
    for (let i = k + 1; i < a.rows; i++) for (const j of range(0, k, loop)) gemm(graph, a, i, j, k);
    for (let j = 0; j < k; j++) graph.add('trsm', { reads: a.at(k, k), updates: a.at(k, j), args: LEFT });
    graph.add('trtri', { updates: a.at(k, k) });
  }
}

function gemm(graph: TaskSink, a: TileGrid, i: number, j: number, k: number): void {
  graph.add('gemm', { reads: [a.at(i, k), a.at(k, j)], updates: a.at(i, j), args: GEMM, commutes: 'sum' });
}
