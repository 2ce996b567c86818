import type { View } from '@tilewise/tiles';
import type { Scratch } from './scratch.js';

/** One real block of a change of layout. */
export interface Move {
  /** Gets `alpha` (1 or -1) times `from`, within its own band. One of the two has contiguous columns. */
  to: View;
  from: View;
  alpha: number;
  /** A block that should equal `sign` times `to`. With `write` it is made to, within its own band. */
  mirror?: { view: View; sign: number; write: boolean };
}

/** The sweeps from `from` up to `end` of a chase down a band. chase/sweeps.ts explains the terms. */
export interface Sweeps {
  width: number;
  from: number;
  end: number;
}

/** Some waves of those sweeps. */
export interface Chase {
  band: View;
  /** The columns that hold the reflectors. A Hermitian band has no left ones. */
  right: View;
  left: View | undefined;
  sweeps: Sweeps;
  keep: boolean;
  firstWave: number;
  endWave: number;
}

/** The sizes at which a kernel stops dividing its work, and hands it to one primitive. */
export interface Leaves {
  /** The greatest orders for `solve` and `cholesky`. */
  readonly solve: number;
  readonly complexSolve: number;
  readonly cholesky: number;
  /** The most columns for `factorPanel`, if they stay in cache. */
  readonly panel: number;
  /** The most columns for `eliminate`. */
  readonly lu: number;
  /** `reflectEach` is quicker than products on a target of at most this many columns, or this many entries. */
  readonly reflectedColumns: number;
  readonly reflectedEntries: number;
}

/**
 * What the kernels are built from: native code, WebAssembly, or plain loops. Bands are respected. An operand whose
 * factor is zero is never read, so it may hold NaN. `combine`, `move`, `measure` and `weigh` take a complex view for
 * its real plane, and the others take it whole.
 */
export interface Primitives {
  readonly leaves: Leaves;
  /** Memory that the primitives can use. */
  readonly scratch: Scratch;
  /** c = alpha a b + beta c, where c has contiguous rows or columns. */
  gemm(c: View, alpha: number, a: View, b: View, beta: number): void;
  /** b = alpha b t⁻¹, where t is `lower()` or `upper()` and has a real diagonal. */
  solve(b: View, alpha: number, t: View): void;
  /** c = alpha a + beta b. */
  combine(c: View, alpha: number, a: View, beta: number, b: View): void;
  /** POTRF. Returns 0, or the pivot from 1 that failed. */
  cholesky(a: View): number;
  /**
   * Reflects each column of `body`, which has no band, into the leading triangle of `top`, and fills `t`.
   * With `single` they are one view, and a reflector starts below the diagonal.
   */
  factorPanel(top: View, body: View, t: View, single: boolean): void;
  /**
   * Applies the reflectors in the columns of `v` one at a time, so of `t` it reads only the diagonal of each block.
   * The views are all real or all complex, and none is conjugated. `v` and `body` have contiguous columns.
   */
  reflectEach(v: View, t: View, top: View, body: View, adjoint: boolean): void;
  /** A quicker way through the steps of a pivoted QR, from column `from` up to `end`. */
  pivotedSteps?(a: View, c: View, labels: View, from: number, end: number, tolerance: number): void;
  /** P·A = L·U, for no more columns than rows. `pivots` gets the row that each step exchanged with its own. */
  eliminate(a: View, pivots: View): void;
  /** For each row of `pairs` in turn, exchanges the row of a and the row of b that it names. */
  exchange(a: View, b: View, pairs: View): void;
  /**
   * Makes a move, wherever its views lie. Adds the absolute sums of the columns of `to` to the column `sums`, and
   * after them those of the rows if it has room. Returns that of the differences from a mirror that is not written.
   */
  move(move: Move, sums: View): number;
  /** Adds each column of `a` into its absolute sum, in row 0 of `norms`, and its length, in row 1. They lie anywhere. */
  measure(norms: View, a: View): void;
  /** y += |a| x, for columns x and y. They lie anywhere. */
  weigh(y: View, a: View, x: View): void;
}

/** What a back end supplies. */
export interface Engine extends Primitives {
  /** What it costs to start a kernel, with native code as 1. Plain loops take that many times more work. */
  readonly startCost: number;
  /** Calls `work` with copies of the tiles, if the primitives cannot reach them. The last `outputs` may change. */
  reach?<T>(tiles: readonly View[], outputs: number, work: (tiles: readonly View[]) => T): T;
  /** Chases bulges down a band. The views lie anywhere. */
  chase(chase: Chase): void;
  /** Multiplies x by the reflectors that those sweeps kept. */
  unchase(x: View, stored: View, sweeps: Sweeps): void;
  lend?(array: Float64Array): number;
  reclaim?(loan: number): void;
  /** Readies fresh memory for tiles, and returns how many entries (under 8) to skip to align them. */
  prepare(array: Float64Array): number;
  /** Moves this thread off the processor `taken`, or for -1 lets others on its own run. Returns its processor, or -1. */
  stepAside?(taken: number): number;
  /** Does nothing but arithmetic for a moment, and returns the flops. */
  spin?(): number;
}
