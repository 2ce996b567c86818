// The rank of a factored matrix, judged with its columns scaled to length 1.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { columnLengths, rowRange } from '../../layout/whole.js';
import { wholeR, type Decomposition } from '../decomposition.js';
import type { Triangle } from '../triangle.js';
import { pivot, type Pivoted } from './pivot.js';

/** The estimate of ‖R⁻¹‖₁ is taken to be at most so many times too small. */
const ESTIMATE_MARGIN = 10;

export interface Rank {
  rank: number;
  rcond: number;
  /** The lengths of the columns. */
  lengths: Float64Array;
  /** Present if some columns depend on the others. */
  pivoted: Pivoted | undefined;
}

/**
 * Whether no pivoted diagonal entry can be under the tolerance. Each is at least the least singular value,
 * which is at least 1/(√n·‖R⁻¹‖₁).
 */
export function isSurelyFull({ tiles, scaledNorm, rcond }: Triangle, tolerance: number): boolean {
  return tiles.cols === 0 || rcond * scaledNorm > ESTIMATE_MARGIN * Math.sqrt(tiles.cols) * tolerance;
}

/** A wide matrix has no `triangle`. `d` is Qᴴ·B, whose leading rows any pivoting turns along with R. */
export function* rankOf(
  work: Workspace,
  qr: Decomposition,
  triangle: Triangle | undefined,
  d: View,
  tolerance: number,
): Steps<Rank> {
  if (triangle && isSurelyFull(triangle, tolerance))
    return { rank: qr.cols, rcond: triangle.rcond, lengths: triangle.lengths, pivoted: undefined };
  const r = wholeR(work, qr);
  const lengths = columnLengths(work, r);
  const pivoted = yield* pivot(work, r, lengths, rowRange(d, 0, r.rows), tolerance);
  work.memory.discard(r);
  const { rank } = pivoted;
  return {
    rank,
    rcond: triangle?.rcond ?? pivoted.rcond,
    lengths,
    pivoted: rank < qr.cols ? pivoted : undefined,
  };
}
