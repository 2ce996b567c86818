/** What is reported of a fit to a table. */
import type { LeastSquares, Matrix } from '@tilewise/linalg';
import { formatNumber } from '../format.js';
import type { Display, Fact } from '../summary.js';
import type { Design } from './design.js';

const DIGITS = 12;

/** Scaled, so that no square overflows or underflows. */
function length(values: Float64Array): number {
  const most = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return most && most * Math.sqrt(values.reduce((sum, value) => sum + (value / most) ** 2, 0));
}

/** Shifting by the first value makes a constant column exactly zero, which its rounded mean would not. */
function centred(values: Float64Array): Float64Array {
  const shifted = values.map((value) => value - values[0]);
  const mean = shifted.reduce((sum, value) => sum + value / values.length, 0);
  return shifted.map((value) => value - mean);
}

/** Without an intercept R² is taken about zero and not about the mean, as NIST and R take it. */
export function goodnessOfFit(
  { b, intercept }: Design,
  { rank, residualNorm }: LeastSquares<Matrix>,
): Fact[] {
  const freedom = b.rows - rank;
  const total = length(intercept ? centred(b.data) : b.data);
  return [
    {
      key: 'residualStandardDeviation',
      label: 'residual SD',
      value: freedom > 0 ? residualNorm / Math.sqrt(freedom) : null,
    },
    {
      key: 'rSquared',
      label: intercept ? 'R²' : 'R², uncentred',
      value: total > 0 ? 1 - (residualNorm / total) ** 2 : null,
    },
    { key: 'degreesOfFreedom', label: 'degrees of freedom', value: freedom },
  ];
}

export function coefficientTable(design: Design, { x, standardErrors }: LeastSquares<Matrix>): Display {
  const { names, target, droppedRows } = design;
  const errors = names.map((_, k) => standardErrors?.data[k] ?? null);
  const cells = [
    ['', 'coefficient', 'standard error'],
    ...names.map((name, k) => [
      name.replace(/\s+/g, ' '),
      formatNumber(x.data[k], DIGITS),
      errors[k] === null ? 'not defined' : formatNumber(errors[k], DIGITS / 2),
    ]),
  ];
  const widths = cells[0].map((_, j) => cells.reduce((most, row) => Math.max(most, row[j].length), 0));
  const rows = cells.map((row) =>
    row.map((cell, j) => `  ${j === 0 ? cell.padEnd(widths[j]) : cell.padStart(widths[j])}`).join(''),
  );
  return {
    lines: [`Fit of ${target}, on ${design.a.rows} rows:`, ...rows, ''],
    json: { target, names, coefficients: [...x.data], standardErrors: errors, droppedRows },
  };
}
