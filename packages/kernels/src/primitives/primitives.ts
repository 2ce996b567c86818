import type { View } from '@tilewise/tiles';
import type { Scratch } from './scratch.js';

/** The widest triangle that `Primitives.solve` takes. */
export const MAX_SOLVE = 256;

/** One real block of a change of layout. */
export interface Move {
  /** Gets `alpha` (1 or -1) times `from`, within its own band. One of the two has contiguous columns. */
  to: View;
  from: View;
  alpha: number;
  /** A block that should equal `sign` times `to`. With `write` it is made to, within its own band. */
  mirror?: { view: View; sign: number; write: boolean };
}

/**
 * What a back end supplies. Views are real, and their bands are respected. An operand whose factor is zero
 * is never read, so it may hold NaN.
 */
export interface Primitives {
  /** c = alpha a b + beta c, where c has contiguous columns. */
  gemm(c: View, alpha: number, a: View, b: View, beta: number): void;
  /** b = alpha b t⁻¹, where t is `lower()` or `upper()`. */
  solve(b: View, alpha: number, t: View): void;
  /** c = alpha a + beta b. */
  combine(c: View, alpha: number, a: View, beta: number, b: View): void;
  /**
   * A quicker way through the Householder steps of up to 8 real columns, from column `first`. It stops at a
   * column that needs rescaling, and returns where. With `single`, the reflectors start within `top`.
   */
  reflectColumns?(top: View, body: View, t: View, first: number, single: boolean): number;
  /** A quicker way to POTRF a small real matrix. Returns 0, or the pivot from 1 that failed. */
  smallCholesky?(a: View): number;
  /** Memory that the primitives can use. */
  readonly scratch: Scratch;
  /** Calls `work` with the tiles where the primitives can reach them. The last `outputs` tiles may change. */
  reach<T>(tiles: readonly View[], outputs: number, work: (tiles: readonly View[]) => T): T;
  /**
   * Makes a move, wherever its views lie. Adds the absolute sums of the columns of `to` to the column `sums`, and
   * after them those of the rows if it has room. Returns that of the differences from a mirror that is not written.
   */
  move(move: Move, sums: View): number;
  /** Adds each column of `a` into its absolute sum, in row 0 of `norms`, and its length, in row 1. They lie anywhere. */
  measure(norms: View, a: View): void;
  /** y += |a| x, for columns x and y. They lie anywhere. */
  weigh(y: View, a: View, x: View): void;
  lend?(array: Float64Array): number;
  reclaim?(loan: number): void;
  /** Readies fresh memory for tiles, and returns how many entries (under 8) to skip to align them. */
  prepare(array: Float64Array): number;
  /** Moves this thread off the processor `taken`, or for -1 lets others on its own run. Returns its processor, or -1. */
  stepAside?(taken: number): number;
  /** Does nothing but arithmetic for a moment, and returns the flops. */
  spin?(): number;
}
