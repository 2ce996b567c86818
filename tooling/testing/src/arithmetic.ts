import { asMatrix, zeros, type Columns, type Matrix } from './matrix.js';

export function scaled(a: Matrix, factor: number): Matrix {
  const times = (plane: Float64Array): Float64Array => plane.map((value) => value * factor);
  const real = { rows: a.rows, cols: a.cols, data: times(a.data) };
  return a.imag ? { ...real, imag: times(a.imag) } : real;
}

/** The conjugate transpose. */
export function adjoint(a: Matrix): Matrix {
  const b = zeros(a.cols, a.rows, Boolean(a.imag));
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.cols; j++) {
      b.data[j * a.rows + i] = a.data[i * a.cols + j];
      if (a.imag) b.imag![j * a.rows + i] = 0 - a.imag[i * a.cols + j];
    }
  }
  return b;
}

export function product(a: Matrix, columns: Columns): Matrix {
  const b = asMatrix(columns);
  if (a.cols !== b.rows) throw new Error(`cannot multiply ${shape(a)} by ${shape(b)}`);
  const [m, n, depth] = [a.rows, b.cols, a.cols];
  const c = zeros(m, n, Boolean(a.imag ?? b.imag));
  const add = (sum: Float64Array, sign: number, left: Float64Array, right: Float64Array): void => {
    for (let i = 0; i < m; i++) {
      for (let k = 0; k < depth; k++) {
        const factor = sign * left[i * depth + k];
        for (let j = 0; j < n; j++) sum[i * n + j] += factor * right[k * n + j];
      }
    }
  };
  add(c.data, 1, a.data, b.data);
  if (a.imag && b.imag) add(c.data, -1, a.imag, b.imag);
  if (a.imag) add(c.imag!, 1, a.imag, b.data);
  if (b.imag) add(c.imag!, 1, a.data, b.imag);
  return c;
}

export function difference(a: Matrix, b: Matrix): Matrix {
  if (shape(a) !== shape(b)) throw new Error(`cannot subtract ${shape(b)} from ${shape(a)}`);
  const c = zeros(a.rows, a.cols, Boolean(a.imag ?? b.imag));
  for (let k = 0; k < c.data.length; k++) {
    c.data[k] = a.data[k] - b.data[k];
    if (c.imag) c.imag[k] = (a.imag?.[k] ?? 0) - (b.imag?.[k] ?? 0);
  }
  return c;
}

export function columnNorms(a: Matrix): Float64Array {
  const sums = new Float64Array(a.cols);
  for (let i = 0; i < a.rows; i++) for (let j = 0; j < a.cols; j++) sums[j] += modulus(a, i * a.cols + j);
  return sums;
}

/** The largest column sum of moduli. `Math.max` passes NaN on, where a comparison would drop it. */
export function norm1(a: Columns): number {
  return columnNorms(asMatrix(a)).reduce((most, sum) => Math.max(most, sum), 0);
}

/** The largest modulus of an entry of a − b, or NaN if any is NaN. */
export function maxDifference(a: Columns, b: Columns): number {
  const gap = difference(asMatrix(a), asMatrix(b));
  return gap.data.reduce((most, _, k) => Math.max(most, modulus(gap, k)), 0);
}

export function sameBits(first: Columns, second: Columns): boolean {
  const [a, b] = [asMatrix(first), asMatrix(second)];
  const bytes = (plane: Float64Array = new Float64Array()): Buffer =>
    Buffer.from(plane.buffer, plane.byteOffset, plane.byteLength);
  return shape(a) === shape(b) && bytes(a.data).equals(bytes(b.data)) && bytes(a.imag).equals(bytes(b.imag));
}

function modulus(a: Matrix, k: number): number {
  return a.imag ? Math.hypot(a.data[k], a.imag[k]) : Math.abs(a.data[k]);
}

function shape(a: Matrix): string {
  return `${a.rows} x ${a.cols}`;
}
