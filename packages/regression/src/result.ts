// A finished fit.
import { TilewiseError } from '@tilewise/tiles';
import type { Calls } from './calls.js';
import { columnOf, nameOf, type Design, type Term } from './design.js';
import { Frame, type Data } from './frame.js';
import { sampleOf } from './sample.js';
import type { Solution } from './solve.js';
import { statisticsOf, type Statistics } from './statistics.js';

export interface Regression extends Statistics {
  /** Of the coefficients, intercept first: `(intercept)`, `x`, `x^2`, `colour=red`. */
  names: string[];
  coefficients: Float64Array;
  /** Those that were fitted: not the dropped ones, nor those of weight 0. */
  rows: number;
  droppedRows: number;
  /** Weights count in it, and a ridge does not. */
  residualNorm: number;
  rank: number;
  /** As `lstsq` gives it, for the centred powers. */
  rcond: number;
  warnings: string[];
  /** With `check`: LAPACK's test ratio, which should be under 30. */
  testRatio?: number;
  /** The fitted value for each row. With `dropMissing`, NaN for one that lacks a predictor. */
  predict(data: Data): Float64Array;
}

export interface Tally {
  rows: number;
  droppedRows: number;
  /** The residual norm of the fit with no predictors. */
  total: number;
}

export function requireRows({ rows, droppedRows }: Omit<Tally, 'total'>, weighted: boolean): void {
  if (rows > 0) return;
  const message =
    droppedRows > 0 || weighted
      ? `No row has a value in every column of the fit${weighted ? ', and a weight above 0' : ''}.`
      : 'There are no rows of data.';
  throw new TilewiseError('SHAPE', message);
}

function predictor(design: Design, terms: Term[], x: Float64Array): Regression['predict'] {
  const known = [...design.levels()].map(([name, levels]) => ({ name, texts: new Set(levels.flat()) }));
  return (data) => {
    const frame = new Frame(data);
    if (frame.rows === 0) return new Float64Array(0);
    const sample = sampleOf(frame, design.predictors, { ...design.model, weights: undefined });
    const { rows } = sample;
    for (const { name, texts } of known) {
      const cells = sample.texts.get(name)!;
      const row = rows.find((each) => !texts.has(cells[each]!));
      if (row !== undefined) throw frame.fault('OPTION', row, name, `the fit has no level "${cells[row]}".`);
    }
    const a = design.matrix(sample, rows, terms);
    const fitted = new Float64Array(frame.rows);
    x.forEach((factor, j) => columnOf(a, j).forEach((value, i) => (fitted[rows[i]] += factor * value)));
    for (const row of sample.dropped) fitted[row] = NaN;
    return fitted;
  };
}

export function resultOf(
  design: Design,
  terms: Term[],
  solution: Solution,
  tally: Tally,
  calls: Calls,
): Regression {
  const { x, coefficients, residualNorm, rank, rcond, testRatio } = solution;
  const { rows, droppedRows, total } = tally;
  const warnings: string[] = [];
  if (design.model.ridge)
    warnings.push('a fit with a ridge is biased on purpose, so it has no standard errors or tests.');
  else if (rows < terms.length)
    warnings.push(
      `${rows} rows cannot fix ${terms.length} coefficients, so the answer is the shortest of many.`,
    );
  if (design.centred && rank < terms.length)
    warnings.push('it is the coefficients of the centred powers that are shortest, not those reported.');
  for (const [name, levels] of design.levels())
    if (levels.length === 1) warnings.push(`"${name}" has only one level, so it explains nothing.`);
  return {
    names: terms.map(nameOf),
    coefficients,
    ...statisticsOf(design, solution, rows, total),
    rows,
    droppedRows,
    residualNorm,
    rank,
    rcond,
    warnings: calls.finish(warnings),
    testRatio,
    predict: predictor(design, terms, x),
  };
}
