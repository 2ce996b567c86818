// Finds rows of very different sizes, such as heavy weights make, whatever the units of the columns.
import type { Workspace } from '../../call/workspace.js';
import type { Operand } from '../../input/operand.js';
import { asColumn, exponentOf, powerOfTwo, rowRange } from '../../layout/whole.js';

/** Rows this many times smaller than others lose about three digits to them in a plain QR. */
const UNEVEN = 1024;

/** The rows that the columns' units are estimated from, and the rounds of that estimate. */
const [SAMPLED_ROWS, ROUNDS] = [32, 3];

/** A source is read so many entries at a time. */
const BLOCK_ENTRIES = 2 ** 20;

export interface Grading {
  /** The size of a typical entry of each column. */
  units: Float64Array;
  /** The size of each row, in those units. */
  sizes: Float64Array;
}

/** Whether the sizes that are not zero differ widely, and by a further factor of `slack`. */
export function isUneven(sizes: Float64Array, slack = 1): boolean {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] > most) most = sizes[i];
    if (sizes[i] < least && sizes[i] > 0) least = sizes[i];
  }
  return most > UNEVEN * slack * least;
}

/** The exponents of evenly spaced rows from the first to the last, row after row, with NaN for a zero. */
function sampleOf(work: Workspace, a: Operand, count: number): Float64Array {
  const sample = work.memory.numbers(count * a.cols);
  for (let k = 0; k < count; k++) {
    const row = a.block(Math.floor((k * (a.rows - 1)) / Math.max(1, count - 1)), 0, 1, a.cols);
    const imaginary = row.plane ? row.part(true) : undefined;
    for (let j = 0; j < a.cols; j++) {
      const size = Math.abs(row.get(0, j)) + (imaginary ? Math.abs(imaginary.get(0, j)) : 0);
      sample[k * a.cols + j] = size > 0 ? exponentOf(size) : NaN;
    }
  }
  return sample;
}

/** Each of `means` becomes the mean of its line of the sample, less `others`. Lines start `apart`, and go by `step`. */
function fitLines(
  sample: Float64Array,
  means: Float64Array,
  apart: number,
  others: Float64Array,
  step: number,
): void {
  for (let line = 0; line < means.length; line++) {
    let sum = 0;
    let terms = 0;
    for (let k = 0, at = line * apart; k < others.length; k++, at += step) {
      const term = sample[at] - others[k];
      if (Number.isNaN(term)) continue;
      sum += term;
      terms++;
    }
    means[line] = sum / terms;
  }
}

/** Fits log |a(i, j)| by a term for the row plus a term for the column, leaving out zeros (Curtis and Reid). */
function unitsOf(work: Workspace, a: Operand, fallback: Float64Array): Float64Array {
  const [rows, cols] = [work.memory.numbers(Math.min(a.rows, SAMPLED_ROWS)), work.memory.numbers(a.cols)];
  const sample = sampleOf(work, a, rows.length);
  for (let round = 0; round < ROUNDS; round++) {
    if (round > 0) fitLines(sample, rows, a.cols, cols, 1);
    // Rows of like size leave nothing to correct.
    if (round > 0 && rows.every((term) => Math.abs(term) < 1)) break;
    fitLines(sample, cols, 1, rows, a.cols);
  }
  for (let j = 0; j < a.cols; j++)
    cols[j] = Number.isNaN(cols[j]) ? fallback[j] || 1 : powerOfTwo(Math.round(cols[j]));
  return cols;
}

/** Gives nothing if the rows are of like size. `lengths` are those of the columns, for any that the sample misses. */
export function gradingOf(work: Workspace, a: Operand, lengths: Float64Array): Grading | undefined {
  const units = unitsOf(work, a, lengths);
  const [weights, sizes] = [work.memory.numbers(a.cols), work.memory.numbers(a.rows)];
  for (let j = 0; j < a.cols; j++) weights[j] = 1 / units[j];
  const step = a.view ? a.rows : Math.ceil(BLOCK_ENTRIES / a.cols);
  for (let row = 0; row < a.rows; row += step) {
    const end = Math.min(a.rows, row + step);
    work.kernels.run('weigh', [
      a.block(row, 0, end - row, a.cols),
      asColumn(weights),
      rowRange(asColumn(sizes), row, end),
    ]);
  }
  return isUneven(sizes) ? { units, sizes } : undefined;
}

/**
 * Factors that shrink each heavy row to the size of the middle one. Light rows are left alone, since a row of
 * rounding noise must not add to the rank.
 */
export function shrinkers({ sizes }: Grading): Float64Array {
  const sorted = sizes.filter((size) => size > 0).sort();
  const middle = sorted[(sorted.length - 1) >> 1];
  return sizes.map((size) =>
    size > middle ? 2 ** -Math.min(1000, Math.round(Math.log2(size / middle))) : 1,
  );
}
