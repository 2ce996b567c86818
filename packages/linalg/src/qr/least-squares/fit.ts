// The way to a least-squares answer: the rank, then the best fit on independent columns, and then, if there are
// others, the shortest answer that fits as well.
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { NEARLY_SINGULAR, warnOfCondition } from '../../condition/check.js';
import { residualNormsOf } from '../../condition/refine.js';
import { Operand } from '../../input/operand.js';
import { largest } from '../../layout/blocks.js';
import { inMemory } from '../../layout/load.js';
import {
  addTo,
  columnLengths,
  copyOf,
  counting,
  identity,
  inverted,
  rowRange,
  scaleRows,
  select,
  times,
  zeros,
} from '../../layout/whole.js';
import type { LeastSquaresOptions } from '../../options.js';
import { decompose, decomposeAside, discard, timesQ, wholeR, type Decomposition } from '../decomposition.js';
import type { QrPlan } from '../plan.js';
import { solveR, triangleOf, type Triangle } from '../triangle.js';
import { refineTall, refineWide, solveTall, solveWide, type Solution } from './full-rank.js';
import { decomposeGraded } from './graded.js';
import { gradingOf, isUneven, shrinkers, type Grading } from './grading.js';
import { isSurelyFull, rankOf, type Rank } from './rank.js';
import { shorten, solveLeading } from './shortest.js';

/** Above this reciprocal condition number, rounding costs an answer under three digits. */
export const WELL_CONDITIONED = 1e-3;

/** Rounding in A·X is worth a second look at the residual once it reaches its sixth digit. */
const VISIBLE = 1e-6;

type FitOptions = Pick<LeastSquaresOptions, 'rankTolerance' | 'refine' | 'tile'>;

/** The factors behind a fit on independent columns. Row `places[j]` of R belongs to column j, or row j if there is no list. */
export interface Basis {
  qr: Decomposition;
  places?: Int32Array;
}

export interface Fit extends Solution {
  rank: number;
  rcond: number;
  /** Present if the columns are independent. */
  basis: Basis | undefined;
}

/** R⁻¹ with its rows in the order of A's columns. Times its adjoint, it is (AᴴA)⁻¹. */
export function* inverseRoot(work: Workspace, { qr, places }: Basis): Steps<View> {
  const inverse = identity(work, qr.cols, qr.complex);
  yield* solveR(work, qr.parts[0], inverse, false);
  return places ? select(work, inverse, places) : inverse;
}

export const toleranceOf = ({ rankTolerance }: FitOptions, rows: number, cols: number): number =>
  rankTolerance ?? Math.max(rows, cols, 8) * Number.EPSILON;

/** The fit on the columns `cols` of a matrix with uneven rows. */
function* fitGraded(
  work: Workspace,
  reporter: Reporter,
  options: FitOptions,
  a: View,
  b: View,
  grading: Grading,
  cols: Int32Array,
): Steps<{ x: View; basis: Basis }> {
  reporter.explain('The rows differ widely in size, so they were sorted and factored again.');
  const graded = yield* decomposeGraded(work, a, grading, cols, options.tile);
  const { qr } = graded;
  const right = select(work, b, graded.rows);
  let x: View;
  if (options.refine)
    x = (yield* refineTall(work, reporter, qr, columnLengths(work, wholeR(work, qr)), graded.sorted, right))
      .x;
  else {
    yield* timesQ(work, qr, right, true);
    x = yield* solveTall(work, qr, right);
  }
  const placeOf = inverted(graded.cols, a.cols);
  const places = cols.map((col) => placeOf[col]);
  return { x: select(work, x, places), basis: { qr, places } };
}

/** Weights change no rank, but heavy rows hide the others from the test of it. */
function* rankWithoutWeights(
  work: Workspace,
  options: FitOptions,
  a: View,
  grading: Grading,
  found: Rank,
): Steps<Rank> {
  const isSound = found.rank === Math.min(a.rows, a.cols) && found.rcond >= NEARLY_SINGULAR;
  if (isSound || options.rankTolerance !== undefined) return found;
  const qr = yield* decomposeAside(
    work,
    Operand.of('A', scaleRows(copyOf(work, a), shrinkers(grading))),
    options.tile,
  );
  const triangle = a.rows >= a.cols ? yield* triangleOf(work, qr.parts[0]) : undefined;
  const level = yield* rankOf(
    work,
    qr,
    triangle,
    zeros(work, a.rows, 0, false),
    toleranceOf(options, a.rows, a.cols),
  );
  discard(work, qr);
  return level.rank >= found.rank ? level : found;
}

function warnOfRank(reporter: Reporter, { rank, rcond }: Rank, full: number, scaled: boolean): void {
  const choice = scaled
    ? 'the shortest of many once the columns are scaled to length 1. Rounding would spoil the fit of the shortest unscaled one'
    : 'the shortest of many';
  if (rank < full)
    reporter.warn(`rank deficient: the rank is ${rank}, not ${full}, so the answer is ${choice}.`);
  else if (scaled) reporter.warn(`the columns differ widely in size, so the answer is ${choice}.`);
  if (rank === full && rcond < NEARLY_SINGULAR) warnOfCondition(reporter, rcond);
}

/** Whether the terms of A·X cancel so far that rounding X moves the residual. */
function hidesResidual(
  work: Workspace,
  { x, residualNorms }: Solution,
  lengths: Float64Array,
  b: View,
): boolean {
  const [terms, sizes] = [columnLengths(work, scaleRows(copyOf(work, x), lengths)), columnLengths(work, b)];
  return terms.some(
    (size, j) => size * WELL_CONDITIONED > sizes[j] && Number.EPSILON * size > VISIBLE * residualNorms[j],
  );
}

/**
 * From the factors of A itself, with their `triangle` unless A is wide. Refinement and the care for uneven rows need
 * `a` too. Without it, B is overwritten.
 */
export function* fitFactored(
  work: Workspace,
  reporter: Reporter,
  options: FitOptions,
  qr: Decomposition,
  triangle: Triangle | undefined,
  b: View,
  a: Operand | undefined,
): Steps<Fit> {
  const tolerance = toleranceOf(options, qr.rows, qr.cols);
  const full = Math.min(qr.rows, qr.cols);
  const isPlain =
    triangle &&
    triangle.rcond >= WELL_CONDITIONED &&
    !isUneven(triangle.lengths) &&
    isSurelyFull(triangle, tolerance);
  const d = !a || (isPlain && !options.refine) ? b : copyOf(work, b);
  yield* timesQ(work, qr, d, true);
  let found = yield* rankOf(work, qr, triangle, d, tolerance);
  // A heavy row makes the columns that it touches long, and nearly parallel if there are several.
  const isDoubtful = !isPlain && (found.rcond < WELL_CONDITIONED || isUneven(found.lengths));
  const grading = a && isDoubtful && found.rank > 0 ? gradingOf(work, a, found.lengths) : undefined;
  const whole = grading && inMemory(work, a!);
  if (grading) found = yield* rankWithoutWeights(work, options, whole!, grading, found);
  const { rank, rcond, lengths, pivoted } = found;
  const cols = pivoted?.order.slice(0, rank);
  const graded =
    grading &&
    (yield* fitGraded(
      work,
      reporter,
      pivoted ? { tile: options.tile } : options,
      whole!,
      b,
      grading,
      cols ?? counting(qr.cols),
    ));

  const fit: Fit = {
    x: d,
    residualNorms: columnLengths(work, rowRange(d, full, qr.rows)),
    rank,
    rcond,
    basis: undefined,
  };
  let scaled = false;
  if (pivoted) {
    const y = graded
      ? scaleRows(
          graded.x,
          Float64Array.from(cols!, (col) => lengths[col]),
        )
      : yield* solveLeading(work, pivoted, pivoted.c);
    ({ x: fit.x, scaled } = yield* shorten(work, pivoted, y, tolerance, options.tile));
    const lost = columnLengths(
      work,
      addTo(work, times(work, wholeR(work, qr), fit.x), -1, rowRange(d, 0, full)),
    );
    fit.residualNorms = fit.residualNorms.map((length, j) => Math.hypot(length, lost[j]));
    if (options.refine) reporter.explain('The answer came from pivoting, and is not refined.');
  } else if (graded) Object.assign(fit, graded);
  else {
    fit.basis = { qr };
    if (options.refine) Object.assign(fit, yield* refineTall(work, reporter, qr, lengths, a!, b));
    else fit.x = yield* solveTall(work, qr, d);
  }
  warnOfRank(reporter, found, full, scaled);
  if (a && (grading || ((isDoubtful || pivoted) && hidesResidual(work, fit, lengths, b))))
    fit.residualNorms = yield* residualNormsOf(work, a, b, fit.x, fit.residualNorms);
  return fit;
}

/**
 * From the factors of Aᴴ, for a wide A. Gives nothing if its rank is in doubt, or if long columns would swamp the
 * short ones. If A was `computed`, a short row may be rounding noise, and so counts against it.
 */
export function* fitWide(
  work: Workspace,
  reporter: Reporter,
  options: FitOptions,
  a: Operand,
  plan: QrPlan,
  b: View,
  computed: boolean,
): Steps<Fit | undefined> {
  const qr = yield* decompose(work, a, plan, { adjoint: true });
  const triangle = yield* triangleOf(work, qr.parts[0]);
  const { lengths, rcond } = triangle;
  const evenness = computed ? lengths.reduce((x, y) => Math.min(x, y), Infinity) / largest(lengths) : 1;
  if (
    !isSurelyFull({ ...triangle, rcond: rcond * evenness }, toleranceOf(options, a.rows, a.cols)) ||
    (rcond * evenness < WELL_CONDITIONED && gradingOf(work, a.adjoint(), lengths))
  ) {
    discard(work, qr);
    return undefined;
  }
  if (rcond < NEARLY_SINGULAR) warnOfCondition(reporter, rcond);
  const x = yield* options.refine ? refineWide(work, reporter, qr, a, b) : solveWide(work, qr, b);
  const none = work.memory.numbers(b.cols);
  const residualNorms = computed || rcond >= VISIBLE ? none : yield* residualNormsOf(work, a, b, x, none);
  return { x, residualNorms, rank: a.rows, rcond, basis: undefined };
}
