// The rank of a factored matrix, judged with its columns scaled to length 1.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { columnLengths, rowRange } from '../dense.js';
import { storeR, type Decomposition } from '../qr/decomposition.js';
import { scaledRcond, triangleOf, type Triangle } from '../qr/triangle.js';
import { pivot, type Pivoted } from './pivot.js';

export interface Rank {
  rank: number;
  rcond: number;
  /** The lengths of the columns. */
  lengths: Float64Array;
  /** Present if A is tall or square. */
  triangle?: Triangle;
  /** Present if some columns depend on the others. */
  pivoted?: Pivoted;
}

/**
 * Whether no pivoted diagonal entry can be under the tolerance. Each is at least the least singular value,
 * which is at least 1/(√n·‖R⁻¹‖₁); the 10 allows for the estimate of that norm.
 */
export function isSurelyFull({ tiles, scaledNorm }: Triangle, rcond: number, tolerance: number): boolean {
  return tiles.rows === 0 || rcond * scaledNorm > 10 * Math.sqrt(tiles.rows) * tolerance;
}

/** `d` is Qᴴ·B, whose leading rows any pivoting turns along with R. */
export function* rankOf(call: Call, qr: Decomposition, d: DenseMatrix, tolerance: number): Steps<Rank> {
  const triangle = qr.rows >= qr.cols ? triangleOf(call, qr) : undefined;
  const estimate = triangle && (yield* scaledRcond(call, triangle));
  if (triangle && isSurelyFull(triangle, estimate!, tolerance))
    return { rank: qr.cols, rcond: estimate!, lengths: triangle.lengths, triangle };
  const r = storeR(call, qr);
  const lengths = columnLengths(r);
  const pivoted = yield* pivot(call, r, lengths, rowRange(d, 0, r.rows), tolerance);
  const { rank } = pivoted;
  return {
    rank,
    rcond: estimate ?? pivoted.rcond,
    lengths,
    triangle,
    pivoted: rank < qr.cols ? pivoted : undefined,
  };
}
