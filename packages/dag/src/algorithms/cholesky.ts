/**
 * Tile Cholesky, A = L·Lᴴ:
 *   L(j,j) = chol(A(j,j) − Σ L(j,k)·L(j,k)ᴴ),   L(i,j) = (A(i,j) − Σ L(i,k)·L(j,k)ᴴ)·L(j,j)⁻ᴴ,   k < j < i.
 * The three orders list the same tasks, and each tile meets its own in the same order: they give one graph.
 * They differ once barriers part their steps, as in a library that forks and joins threads for each step.
 */
import type { Task, TaskSink } from '../builder.js';
import { checkChoice, TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import { lowerOn, product } from './calls.js';
import { checkLoop, type Loop, range, side, triangleTasks } from './loops.js';

export interface CholeskyOptions {
  /** Right-looking by default, or left-looking when `loop` is 'D'. */
  order?: 'bordered' | 'left-looking' | 'right-looking';
  loop?: Loop;
  /**
   * `'fork-join'` finishes each step of the order before the next begins. Of the right-looking order's other two,
   * `'sync1'` also parts the GEMMs from the SYRKs, and `'sync2'` lets the next POTRF run beside both.
   */
  barriers?: 'none' | 'fork-join' | 'sync1' | 'sync2';
}

const TRSM = lowerOn('right', { adjoint: true });
const SYRK = { alpha: -1, adjoint: false };
const GEMM = product({ alpha: -1, adjointB: true });

/** Overwrites the lower triangle of `a` with L, where A = L·Lᴴ. */
export function cholesky(graph: TaskSink, a: TileGrid, options: CholeskyOptions = {}): void {
  const { loop = 'U', order = loop === 'U' ? 'right-looking' : 'left-looking', barriers = 'none' } = options;
  const t = side(a);
  checkLoop(loop);
  checkChoice('order', order, ['bordered', 'left-looking', 'right-looking']);
  if (order === 'right-looking' && loop === 'D') {
    throw new TilewiseError(
      'OPTION',
      `The right-looking order sums in its outer loop, which cannot run down. With loop 'D', use 'left-looking' or 'bordered'.`,
    );
  }
  checkChoice('barriers', barriers, ['none', 'fork-join', 'sync1', 'sync2']);
  if (barriers.startsWith('sync') && order !== 'right-looking') {
    throw new TilewiseError(
      'OPTION',
      `The barriers '${barriers}' belong to the right-looking order. With '${order}', use 'fork-join'.`,
    );
  }
  graph.announce(triangleTasks(t));

  // A barrier is listed only when a task follows it, so that an empty step adds none.
  let [begun, joining] = [false, false];
  const join = (): void => void (joining = begun && barriers !== 'none');
  const add = (kernel: string, task: Task): void => {
    if (joining) graph.barrier();
    joining = false;
    begun = true;
    graph.add(kernel, task);
  };
  const potrf = (j: number): void => add('potrf', { updates: a.at(j, j) });
  const trsm = (i: number, j: number): void =>
    add('trsm', { reads: a.at(j, j), updates: a.at(i, j), args: TRSM });
  const syrk = (j: number, k: number): void =>
    add('syrk', { reads: a.at(j, k), updates: a.at(j, j), args: SYRK, commutes: 'sum' });
  const gemm = (i: number, j: number, k: number): void =>
    add('gemm', { reads: [a.at(i, k), a.at(j, k)], updates: a.at(i, j), args: GEMM, commutes: 'sum' });

  if (order === 'bordered') {
    for (let i = 0; i < t; i++) {
      for (let j = 0; j < i; j++) {
        for (const k of range(0, j, loop)) gemm(i, j, k);
        trsm(i, j);
      }
      join();
      for (let k = 0; k < i; k++) syrk(i, k);
      join();
      potrf(i);
      join();
    }
  } else if (order === 'left-looking') {
    for (let j = 0; j < t; j++) {
      for (let k = 0; k < j; k++) syrk(j, k);
      join();
      potrf(j);
      join();
      for (let i = j + 1; i < t; i++) for (const k of range(0, j, loop)) gemm(i, j, k);
      join();
      for (let i = j + 1; i < t; i++) trsm(i, j);
      join();
    }
  } else {
    for (let k = 0; k < t; k++) {
      potrf(k);
      join();
      for (let i = k + 1; i < t; i++) trsm(i, k);
      join();
      for (let j = k + 1; j < t; j++) {
        if (barriers !== 'sync1') syrk(j, k);
        for (let i = j + 1; i < t; i++) gemm(i, j, k);
      }
      if (barriers === 'sync1') {
        join();
        for (let j = k + 1; j < t; j++) syrk(j, k);
      }
      if (barriers !== 'sync2') join();
    }
  }
}
