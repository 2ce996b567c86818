// The statistics of R's summary.lm.
import betainc from '@stdlib/math-base-special-betainc';
import type { Design } from './design.js';
import type { Solution } from './solve.js';

/** One that is not defined is NaN. */
export interface Statistics {
  standardErrors: Float64Array;
  tValues: Float64Array;
  /** Two-sided. */
  pValues: Float64Array;
  /** The rows less the rank. */
  degreesOfFreedom: number;
  residualStandardDeviation: number;
  /** Without an intercept, taken about zero and not about the mean. */
  rSquared: number;
  adjustedRSquared: number;
  /** Tests that all coefficients but the intercept are 0. */
  fStatistic: number;
  fDegreesOfFreedom: [model: number, residual: number];
  fPValue: number;
}

/** The chance that F(m, n) exceeds f. Of the beta function's two forms, this takes the one with no 1 − x to round. */
function upperTail(f: number, m: number, n: number): number {
  if (Number.isNaN(f)) return NaN;
  if (f <= 0) return 1;
  const scaled = m * f;
  return scaled < n
    ? betainc(scaled / (n + scaled), m / 2, n / 2, true, true)
    : betainc(n / (n + scaled), n / 2, m / 2);
}

/** `total` is the residual norm of the fit with no predictors. */
export function statisticsOf(design: Design, solution: Solution, rows: number, total: number): Statistics {
  const { coefficients, residualNorm, rank } = solution;
  const constant = Number(design.intercept);
  // A ridge uses up less than one degree of freedom for each coefficient, so these counts do not hold for it.
  const [used, left] = design.model.ridge ? [NaN, NaN] : [rank - constant, rows - rank];
  const divisor = left > 0 ? left : NaN;
  const unexplained = total > 0 ? (residualNorm / total) ** 2 : NaN;
  const standardErrors = solution.standardErrors ?? coefficients.map(() => NaN);
  const tValues = coefficients.map((value, j) => value / standardErrors[j]);
  const fStatistic = used > 0 ? ((1 - unexplained) / used) * (divisor / unexplained) : NaN;
  return {
    standardErrors,
    tValues,
    // The square of t with n degrees of freedom is F(1, n).
    pValues: tValues.map((t) => upperTail(t * t, 1, left)),
    degreesOfFreedom: left,
    residualStandardDeviation: residualNorm / Math.sqrt(divisor),
    rSquared: 1 - unexplained,
    adjustedRSquared: 1 - (unexplained * (rows - constant)) / divisor,
    fStatistic,
    fDegreesOfFreedom: [used, left],
    fPValue: upperTail(fStatistic, used, left),
  };
}
