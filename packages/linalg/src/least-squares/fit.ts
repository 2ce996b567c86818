// The way to a least-squares answer: the rank, then the best fit on independent columns, and then, if there are
// others, the shortest answer that fits as well.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { NEARLY_SINGULAR, warnOfCondition } from '../condition/judge.js';
import {
  columnLengths,
  identity,
  plus,
  rowRange,
  scaleRows,
  select,
  times,
  transposed,
  zeros,
} from '../dense.js';
import { inMemory, transposedOperand, type Operand } from '../input.js';
import { largest } from '../layout/blocks.js';
import type { LeastSquaresOptions } from '../options.js';
import { decompose, discard, storeR, timesQ, type Decomposition } from '../qr/decomposition.js';
import { scaledRcond, solveR, triangleOf, type Triangle } from '../qr/triangle.js';
import { refineTall, solveWide, type Solution } from './full-rank.js';
import { decomposeGraded } from './graded.js';
import { gradingOf, isUneven, shrinkers, type Grading } from './grading.js';
import { isSurelyFull, rankOf, type Rank } from './rank.js';
import { residualNormsOf } from './refine.js';
import { shorten, solveLeading } from './shortest.js';

/** Above this reciprocal condition number, rounding costs an answer under three digits. */
const WELL_CONDITIONED = 1e-3;

/** Rounding in A·X is worth a second look at the residual once it reaches its sixth digit. */
const VISIBLE = 1e-6;

export interface Fit extends Solution {
  rank: number;
  rcond: number;
  /** The square roots of the diagonal of (AᴴA)⁻¹. Present if the columns are independent. */
  unitErrors?: () => Steps<Float64Array>;
}

function toleranceOf(call: Call, { rows, cols }: { rows: number; cols: number }): number {
  return (call.options as LeastSquaresOptions).rankTolerance ?? Math.max(rows, cols, 8) * Number.EPSILON;
}

/** They are the lengths of the rows of R⁻¹. */
function* unitErrors(call: Call, triangle: Triangle): Steps<Float64Array> {
  return columnLengths(transposed(yield* solveR(call, triangle, identity(triangle.tiles.rows), false)));
}

type Basic = Pick<Fit, 'x' | 'unitErrors'>;

/** The fit on the columns `cols` of a matrix with uneven rows. */
function fitGraded(
  call: Call,
  a: Operand,
  b: DenseMatrix,
  grading: Grading,
  cols: Int32Array,
  refined: boolean,
): Steps<Basic> {
  call.explain('The rows differ widely in size, so they were sorted and factored again.');
  return call.aside(function* () {
    const sorted = yield* decomposeGraded(call, a, grading, cols);
    const [triangle, right] = [triangleOf(call, sorted.qr), select(b, sorted.rows)];
    const x = refined
      ? (yield* refineTall(call, sorted.qr, triangle, right, {
          name: 'A',
          ...select(a, sorted.rows, sorted.cols),
        })).x
      : yield* solveR(
          call,
          triangle,
          rowRange(yield* timesQ(call, sorted.qr, right, true), 0, cols.length),
          false,
        );
    const placeOf = new Map(Array.from(sorted.cols, (col, k) => [col, k]));
    const places = cols.map((col) => placeOf.get(col)!);
    return {
      x: select(x, places),
      *unitErrors() {
        const errors = yield* unitErrors(call, triangle);
        return Float64Array.from(places, (k) => errors[k]);
      },
    };
  });
}

/** Weights change no rank, but heavy rows hide the others from the test of it. */
function* rankWithoutWeights(call: Call, a: Operand, grading: Grading, found: Rank): Steps<Rank> {
  const isSound = found.rank === Math.min(a.rows, a.cols) && found.rcond >= NEARLY_SINGULAR;
  if (isSound || (call.options as LeastSquaresOptions).rankTolerance !== undefined) return found;
  const factors = shrinkers(grading);
  const level = yield* call.aside(function* () {
    const qr = yield* decompose(call, { name: a.name, ...scaleRows(a, (i) => factors[i]) });
    return yield* rankOf(call, qr, zeros(a.rows, 0), toleranceOf(call, a));
  });
  return level.rank >= found.rank ? level : found;
}

function warnOfRank(call: Call, { rank, rcond }: Rank, full: number, scaled: boolean): void {
  const choice = scaled
    ? 'the shortest of many once the columns are scaled to length 1. Rounding would spoil the fit of the shortest unscaled one'
    : 'the shortest of many';
  if (rank < full) call.warn(`rank deficient: the rank is ${rank}, not ${full}, so the answer is ${choice}.`);
  else if (scaled) call.warn(`the columns differ widely in size, so the answer is ${choice}.`);
  if (rank === full && rcond < NEARLY_SINGULAR) warnOfCondition(call, rcond);
}

/** Whether the terms of A·X cancel so far that rounding X moves the residual. */
function hidesResidual({ x, residualNorms }: Solution, lengths: Float64Array, d: DenseMatrix): boolean {
  const [terms, sizes] = [columnLengths(scaleRows(x, (i) => lengths[i])), columnLengths(d)];
  return terms.some(
    (size, j) => size * WELL_CONDITIONED > sizes[j] && Number.EPSILON * size > VISIBLE * residualNorms[j],
  );
}

/** From the factors of A itself, of any shape. Refinement and the care for uneven rows need `a` too. */
export function* fitFactored(
  call: Call,
  qr: Decomposition,
  b: DenseMatrix,
  a?: Operand,
  refined = false,
): Steps<Fit> {
  const tolerance = toleranceOf(call, qr);
  const full = Math.min(qr.rows, qr.cols);
  const d = yield* timesQ(call, qr, b, true);
  let found = yield* rankOf(call, qr, d, tolerance);
  // A heavy row makes the columns that it touches long, and nearly parallel if there are several.
  const isDoubtful = found.rcond < WELL_CONDITIONED || isUneven(found.lengths);
  const grading = a && isDoubtful && found.rank > 0 ? gradingOf(a, found.lengths) : undefined;
  if (grading) found = yield* rankWithoutWeights(call, (a = inMemory(a!)), grading, found);
  const { rank, rcond, lengths, triangle, pivoted } = found;
  const cols = pivoted ? Int32Array.from(pivoted.order.subarray(0, rank)) : Int32Array.from(lengths.keys());

  let residualNorms = columnLengths(rowRange(d, full, qr.rows));
  let basic: Basic | undefined =
    grading && (yield* fitGraded(call, a!, b, grading, cols, refined && !pivoted));
  let scaled = false;
  if (pivoted) {
    const y = basic
      ? scaleRows(basic.x, (k) => lengths[cols[k]])
      : yield* solveLeading(call, pivoted, pivoted.c);
    const shortest = yield* shorten(call, pivoted, y, tolerance);
    [basic, scaled] = [{ x: shortest.x }, shortest.scaled];
    const lost = columnLengths(plus(rowRange(d, 0, full), -1, times(storeR(call, qr), basic.x)));
    residualNorms = residualNorms.map((length, j) => Math.hypot(length, lost[j]));
    if (refined) call.explain('The answer came from pivoting, and is not refined.');
  } else if (!basic) {
    const solution = refined
      ? yield* refineTall(call, qr, triangle!, b, a!)
      : { x: yield* solveR(call, triangle!, rowRange(d, 0, full), false), residualNorms };
    basic = { x: solution.x, unitErrors: () => unitErrors(call, triangle!) };
    residualNorms = solution.residualNorms;
  }
  warnOfRank(call, found, full, scaled);
  if (a && (grading || ((isDoubtful || pivoted) && hidesResidual({ x: basic.x, residualNorms }, lengths, d))))
    residualNorms = yield* residualNormsOf(call, a, b, basic.x, residualNorms);
  return { ...basic, residualNorms, rank, rcond };
}

/**
 * From the factors of Aᴴ, for a wide A. Gives nothing if its rank is in doubt, or if long columns would swamp the
 * short ones. If A was `computed`, a short row may be rounding noise, and so counts against it.
 */
export function* fitWide(
  call: Call,
  a: Operand,
  b: DenseMatrix,
  { refined = false, computed = false },
): Steps<Fit | undefined> {
  const qr = yield* decompose(call, a, true);
  const triangle = triangleOf(call, qr);
  const { lengths } = triangle;
  const rcond = yield* scaledRcond(call, triangle);
  const evenness = computed ? lengths.reduce((x, y) => Math.min(x, y), Infinity) / largest(lengths) : 1;
  if (
    !isSurelyFull(triangle, rcond * evenness, toleranceOf(call, a)) ||
    (rcond * evenness < WELL_CONDITIONED && gradingOf(transposedOperand(a), lengths))
  ) {
    discard(call, qr);
    return undefined;
  }
  if (rcond < NEARLY_SINGULAR) warnOfCondition(call, rcond);
  const { x, residualNorms } = yield* solveWide(call, qr, triangle, b, refined ? a : undefined);
  const isExact = computed || rcond >= VISIBLE;
  return {
    x,
    residualNorms: isExact ? residualNorms : yield* residualNormsOf(call, a, b, x, residualNorms),
    rank: a.rows,
    rcond,
  };
}

export function* fit(call: Call, a: Operand, b: DenseMatrix): Steps<Fit> {
  const { refine = false } = call.options as LeastSquaresOptions;
  function* byColumns(): Steps<Fit> {
    return yield* fitFactored(call, yield* decompose(call, a), b, a, refine);
  }
  if (a.rows >= a.cols) return yield* byColumns();
  return (yield* fitWide(call, a, b, { refined: refine })) ?? (yield* call.aside(byColumns));
}
