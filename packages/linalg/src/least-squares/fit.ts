// Chooses among the full-rank and rank-deficient ways to a least-squares answer.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { NEARLY_SINGULAR, warnOfCondition } from '../condition/judge.js';
import { columnLengths, identity, plus, rowRange, times, transposed } from '../dense.js';
import type { Operand } from '../input.js';
import { largest } from '../layout/blocks.js';
import type { LeastSquaresOptions } from '../options.js';
import { decompose, discard, storeR, timesQ, type Decomposition } from '../qr/decomposition.js';
import { scaledRcond, solveR, triangleOf, type Triangle } from '../qr/triangle.js';
import { pivot, solveShortest } from './deficient.js';
import { solveTall, solveWide, type Solution } from './full-rank.js';

export interface Fit extends Solution {
  rank: number;
  rcond: number;
  /** Present if A is tall or square, and of full rank. */
  triangle?: Triangle;
}

function toleranceOf(call: Call, { rows, cols }: { rows: number; cols: number }): number {
  return (call.options as LeastSquaresOptions).rankTolerance ?? Math.max(rows, cols, 8) * Number.EPSILON;
}

/**
 * Whether no pivoted diagonal entry can be under the tolerance. Each is at least the least singular value,
 * which is at least 1/(√n·‖R⁻¹‖₁); the 10 allows for the estimate of that norm.
 */
function isSurelyFull(triangle: Triangle, rcond: number, tolerance: number): boolean {
  return (
    triangle.tiles.rows === 0 || rcond * triangle.scaledNorm > 10 * Math.sqrt(triangle.tiles.rows) * tolerance
  );
}

function fullRank(call: Call, solution: Solution, rank: number, rcond: number, triangle?: Triangle): Fit {
  if (rcond < NEARLY_SINGULAR) warnOfCondition(call, rcond);
  return { ...solution, rank, rcond, triangle };
}

/** From the factors of A itself, of any shape. With `a` a full-rank answer is refined. */
export function* fitFactored(call: Call, qr: Decomposition, b: DenseMatrix, a?: Operand): Steps<Fit> {
  const full = Math.min(qr.rows, qr.cols);
  const tolerance = toleranceOf(call, qr);
  const triangle = qr.rows >= qr.cols ? triangleOf(call, qr) : undefined;
  const rcond = triangle && (yield* scaledRcond(call, triangle));
  const direct = function* (r: Triangle): Steps<Fit> {
    return fullRank(call, yield* solveTall(call, qr, r, b, a), full, rcond ?? 1, r);
  };
  if (triangle && isSurelyFull(triangle, rcond ?? 1, tolerance)) return yield* direct(triangle);

  const d = yield* timesQ(call, qr, b, true);
  const [r, c] = [storeR(call, qr), rowRange(d, 0, full)];
  const pivoted = yield* pivot(call, r, c, tolerance);
  const { rank } = pivoted;
  if (triangle && rank === full) return yield* direct(triangle);

  const x = yield* solveShortest(call, pivoted, tolerance);
  const lost = columnLengths(plus(c, -1, times(r, x)));
  const residualNorms = columnLengths(rowRange(d, full, qr.rows)).map((length, j) =>
    Math.hypot(length, lost[j]),
  );
  const solution = { x, residualNorms };
  if (a) call.explain('The answer came from pivoting, and is not refined.');
  if (rank === full) return fullRank(call, solution, rank, pivoted.rcond);
  call.warn(`rank deficient: the rank is ${rank}, not ${full}, so the answer is the shortest of many.`);
  return { ...solution, rank, rcond: rcond ?? 0 };
}

/**
 * From the factors of Aᴴ, for a wide A. Gives nothing if its rank is in doubt.
 * If A was `computed`, a short row may be rounding noise, and so counts against it.
 */
export function* fitWide(
  call: Call,
  a: Operand,
  b: DenseMatrix,
  { refined = false, computed = false },
): Steps<Fit | undefined> {
  const qr = yield* decompose(call, a, true);
  const triangle = triangleOf(call, qr);
  const rcond = yield* scaledRcond(call, triangle);
  const evenness = computed
    ? triangle.lengths.reduce((x, y) => Math.min(x, y), Infinity) / largest(triangle.lengths)
    : 1;
  if (isSurelyFull(triangle, rcond * evenness, toleranceOf(call, a))) {
    return fullRank(call, yield* solveWide(call, qr, triangle, b, refined ? a : undefined), a.rows, rcond);
  }
  discard(call, qr);
  return undefined;
}

export function* fit(call: Call, a: Operand, b: DenseMatrix): Steps<Fit> {
  const { refine = false } = call.options as LeastSquaresOptions;
  if (a.rows >= a.cols) return yield* fitFactored(call, yield* decompose(call, a), b, refine ? a : undefined);
  return (
    (yield* fitWide(call, a, b, { refined: refine })) ??
    (yield* call.aside(function* () {
      return yield* fitFactored(call, yield* decompose(call, a), b, refine ? a : undefined);
    }))
  );
}

/** The square roots of the diagonal of (AᴴA)⁻¹, which are the lengths of the rows of R⁻¹. */
export function* unitErrors(call: Call, triangle: Triangle): Steps<Float64Array> {
  return columnLengths(transposed(yield* solveR(call, triangle, identity(triangle.tiles.rows), false)));
}
