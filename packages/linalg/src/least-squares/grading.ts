// Finds rows of very different sizes, such as heavy weights make, whatever the units of the columns.
import { denseView, type DenseMatrix } from '@tilewise/tiles';
import { readRegion, type Operand } from '../input.js';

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

/** Whether the sizes that are not zero differ widely. */
export function isUneven(sizes: Float64Array): boolean {
  let [least, most] = [Infinity, 0];
  for (let i = 0; i < sizes.length; i++) {
    if (sizes[i] > most) most = sizes[i];
    if (sizes[i] < least && sizes[i] > 0) least = sizes[i];
  }
  return most > UNEVEN * least;
}

const planesOf = (a: DenseMatrix): boolean[] => (a.imag ? [false, true] : [false]);

/** Fits log |a(i, j)| by a term for the row plus a term for the column, leaving out zeros (Curtis and Reid). */
function unitsOf(a: Operand, fallback: Float64Array): Float64Array {
  const count = Math.min(a.rows, SAMPLED_ROWS);
  const sample = Array.from({ length: count }, (_, k) => {
    const { data, imag } = readRegion(a, {
      row: Math.floor((k * a.rows) / count),
      col: 0,
      rows: 1,
      cols: a.cols,
    });
    return data.map((real, j) => Math.log2(Math.abs(real) + Math.abs(imag?.[j] ?? 0)));
  });
  const mean = (length: number, term: (k: number) => number): number => {
    let [sum, terms] = [0, 0];
    for (let k = 0; k < length; k++) {
      const value = term(k);
      if (Number.isFinite(value)) [sum, terms] = [sum + value, terms + 1];
    }
    return sum / terms;
  };
  let rows = new Array<number>(count).fill(0);
  let cols = fallback;
  for (let round = 0; round < ROUNDS; round++) {
    cols = cols.map((_, j) => mean(count, (i) => sample[i][j] - rows[i]));
    rows = sample.map((line) => mean(a.cols, (j) => line[j] - cols[j]));
  }
  return cols.map((power, j) => (Number.isNaN(power) ? fallback[j] || 1 : 2 ** Math.max(-1000, power)));
}

/** Gives nothing if the rows are of like size. `lengths` are those of the columns, for any that the sample misses. */
export function gradingOf(a: Operand, lengths: Float64Array): Grading | undefined {
  const units = unitsOf(a, lengths);
  const weights = units.map((unit) => 1 / unit);
  const sizes = new Float64Array(a.rows);
  const step = a.source ? Math.ceil(BLOCK_ENTRIES / a.cols) : a.rows;
  for (let row = 0; row < a.rows; row += step) {
    const block = readRegion(a, { row, col: 0, rows: Math.min(step, a.rows - row), cols: a.cols });
    for (const imaginary of planesOf(block)) {
      const { store, rows, cols, rowStride, colStride } = denseView(block, imaginary);
      const { data } = store;
      for (let i = 0; i < rows; i++) {
        let sum = 0;
        for (let j = 0, at = i * rowStride; j < cols; j++, at += colStride)
          sum += Math.abs(data[at]) * weights[j];
        sizes[row + i] += sum;
      }
    }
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
