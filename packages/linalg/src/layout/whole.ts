// Arithmetic on matrices that every rank holds whole: the right-hand sides and small results around the tile work.
import { View } from '@tilewise/tiles';
import type { Workspace } from '../call/workspace.js';

const ZERO = { alpha: 0, beta: 0 };
const OVERWRITE = { overwrite: true };

export function clear(work: Workspace, a: View): View {
  work.kernels.run('axpby', [a, a], ZERO);
  return a;
}

export const zeros = (work: Workspace, rows: number, cols: number, complex: boolean): View =>
  clear(work, work.memory.matrix(rows, cols, complex));

export function identity(work: Workspace, n: number, complex: boolean): View {
  const a = zeros(work, n, n, complex);
  for (let i = 0; i < n; i++) a.set(i, i, 1);
  return a;
}

export function copy(work: Workspace, to: View, from: View): View {
  work.kernels.run('copy', [from, to]);
  return to;
}

/** A column-major copy, with zeros outside the band of `a`. It is complex if `a` is, or if asked. */
export const copyOf = (work: Workspace, a: View, complex = false): View =>
  copy(work, work.memory.matrix(a.rows, a.cols, complex || a.plane !== 0), a);

/** A real matrix itself, or a complex copy of it. */
export function asKind(work: Workspace, a: View, complex: boolean): View {
  if (!complex) return a;
  const twin = copyOf(work, a, true);
  work.memory.discard(a);
  return twin;
}

/** A copy with zero rows below it, to make `rows`. */
export function padded(work: Workspace, a: View, rows: number): View {
  const whole = zeros(work, rows, a.cols, a.plane !== 0);
  copy(work, rowRange(whole, 0, a.rows), a);
  return whole;
}

/** y += alpha·x */
export function addTo(work: Workspace, y: View, alpha: number, x: View): View {
  work.kernels.run('axpby', [x, y], { alpha });
  return y;
}

/** A·X, for an X of few columns. */
export function times(work: Workspace, a: View, x: View): View {
  const product = work.memory.matrix(a.rows, x.cols, a.plane !== 0 || x.plane !== 0);
  work.kernels.run('gemm', [a, x, product], OVERWRITE);
  return product;
}

export const rowRange = (a: View, from: number, end: number): View => a.block(from, 0, end - from, a.cols);

export const columnRange = (a: View, from: number, end: number): View => a.block(0, from, a.rows, end - from);

/** A list of numbers as a column, without a copy. */
export const asColumn = (data: Float64Array): View => new View({ data }, 0, data.length, 1, 1, data.length);

/** Multiplies row i of a column-major matrix by `factors[i]`, or every row by one number. */
export function scaleRows(a: View, factors: ArrayLike<number> | number): View {
  if (factors === 1) return a;
  const { rows, colStride } = a;
  for (let shift = 0; shift <= a.plane; shift += a.plane || 1) {
    for (let j = 0, at = a.offset + shift; j < a.cols; j++, at += colStride) {
      if (typeof factors === 'number') scaleRun(a.store.data, at, rows, factors);
      else weighRun(a.store.data, at, rows, factors);
    }
  }
  return a;
}

function scaleRun(data: Float64Array, at: number, count: number, factor: number): void {
  for (let i = 0; i < count; i++) data[at + i] *= factor;
}

function weighRun(data: Float64Array, at: number, count: number, factors: ArrayLike<number>): void {
  for (let i = 0; i < count; i++) data[at + i] *= factors[i];
}

export function scaleColumns(a: View, factor: (j: number) => number): View {
  for (let j = 0; j < a.cols; j++) scaleRows(columnRange(a, j, j + 1), factor(j));
  return a;
}

/** Rows of this many stay in cache while each column takes its entries from them. */
const ROWS_AT_ONCE = 256;

function selectPlane(
  to: View,
  from: View,
  sign: number,
  rows?: ArrayLike<number>,
  cols?: ArrayLike<number>,
): void {
  const [target, source, step] = [to.store.data, from.store.data, from.rowStride];
  for (let first = 0; first < to.rows; first += ROWS_AT_ONCE) {
    const end = Math.min(to.rows, first + ROWS_AT_ONCE);
    for (let j = 0; j < to.cols; j++) {
      const out = to.index(0, j);
      const start = from.index(0, cols ? cols[j] : j);
      for (let i = first; i < end; i++) target[out + i] = sign * source[start + step * (rows ? rows[i] : i)];
    }
  }
}

/** A copy of the rows and columns that two lists name, in their order. All of them, where there is no list. */
export function select(work: Workspace, a: View, rows?: ArrayLike<number>, cols?: ArrayLike<number>): View {
  const chosen = work.memory.matrix(rows?.length ?? a.rows, cols?.length ?? a.cols, a.plane !== 0);
  selectPlane(chosen, a, 1, rows, cols);
  if (a.plane) selectPlane(chosen.part(true), a.part(true), a.conjugated ? -1 : 1, rows, cols);
  return chosen;
}

/** 0, 1, 2, ... */
export function counting(length: number): Int32Array {
  const order = new Int32Array(length);
  for (let k = 0; k < length; k++) order[k] = k;
  return order;
}

const BITS = new DataView(new ArrayBuffer(8));

/** The whole part of log₂|x|, from −1023 for zero to 1024. */
export function exponentOf(x: number): number {
  BITS.setFloat64(0, x);
  return ((BITS.getUint16(0) >> 4) & 0x7ff) - 1023;
}

const POWERS = Float64Array.from({ length: 2001 }, (_, k) => 2 ** (k - 1000));

/** Two to a whole power, which is kept within ±1000. */
export const powerOfTwo = (exponent: number): number =>
  POWERS[1000 + Math.max(-1000, Math.min(1000, exponent))];

/** The places of the sizes from the largest down, to within a factor of two. It is a counting sort by exponent. */
export function largestFirst(sizes: ArrayLike<number>): Int32Array {
  const order = new Int32Array(sizes.length);
  let [least, most] = [1024, -1023];
  for (let k = 0; k < sizes.length; k++) {
    least = Math.min(least, exponentOf(sizes[k]));
    most = Math.max(most, exponentOf(sizes[k]));
  }
  const starts = new Int32Array(Math.max(0, most - least + 2));
  for (let k = 0; k < sizes.length; k++) starts[most - exponentOf(sizes[k]) + 1]++;
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
  for (let k = 0; k < sizes.length; k++) order[starts[most - exponentOf(sizes[k])]++] = k;
  return order;
}

/** Where each of the first `count` numbers 0, 1, 2, ... stands in `order`. */
export function inverted(order: ArrayLike<number>, count = order.length): Int32Array {
  const places = new Int32Array(count);
  for (let k = 0; k < order.length; k++) places[order[k]] = k;
  return places;
}

/** Row 0 has the sum of each column's sizes, and row 1 its 2-norm, safe from overflow and underflow. */
export function measure(work: Workspace, a: View): View {
  const norms = zeros(work, 2, a.cols, false);
  work.kernels.run('measure', [a, norms]);
  return norms;
}

/** A copy of one row, for the calling thread until the call ends. */
export function rowOf(work: Workspace, a: View, i: number): Float64Array {
  const row = work.memory.numbers(a.cols);
  for (let j = 0; j < a.cols; j++) row[j] = a.get(i, j);
  return row;
}

export const columnLengths = (work: Workspace, a: View): Float64Array => rowOf(work, measure(work, a), 1);

/** The power of two that brings `size` near to 1, or 1 for zero. Scaling by it rounds nothing. */
export const unitScale = (size: number): number =>
  size > 0 ? powerOfTwo(-exponentOf(Math.SQRT2 * size)) : 1;
