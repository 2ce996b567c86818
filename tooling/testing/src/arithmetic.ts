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

/** Adds sign · x · (row j of `rows`) to each sums[j], term by term. Four rows at a time are several times as fast as one. */
function addDots(sums: Float64Array, sign: number, x: Float64Array, rows: Float64Array): void {
  const [depth, last] = [x.length, sums.length - 1];
  for (let j = 0; j <= last; j += 4) {
    const [j1, j2, j3] = [Math.min(j + 1, last), Math.min(j + 2, last), Math.min(j + 3, last)];
    let [p, q, r, s] = [sums[j], sums[j1], sums[j2], sums[j3]];
    for (let k = 0; k < depth; k++) {
      const factor = sign * x[k];
      p += factor * rows[j * depth + k];
      q += factor * rows[j1 * depth + k];
      r += factor * rows[j2 * depth + k];
      s += factor * rows[j3 * depth + k];
    }
    sums[j] = p;
    sums[j1] = q;
    sums[j2] = r;
    sums[j3] = s;
  }
}

export function product(a: Matrix, columns: Columns): Matrix {
  const b = asMatrix(columns);
  if (a.cols !== b.rows) throw new Error(`cannot multiply ${shape(a)} by ${shape(b)}`);
  const c = zeros(a.rows, b.cols, Boolean(a.imag ?? b.imag));
  const turned = adjoint(b);
  const add = (sum: Float64Array, sign: number, left: Float64Array, right: Float64Array): void => {
    for (let i = 0; i < c.rows; i++)
      addDots(
        sum.subarray(i * c.cols, (i + 1) * c.cols),
        sign,
        left.subarray(i * a.cols, (i + 1) * a.cols),
        right,
      );
  };
  add(c.data, 1, a.data, turned.data);
  if (a.imag && turned.imag) add(c.data, 1, a.imag, turned.imag);
  if (a.imag) add(c.imag!, 1, a.imag, turned.data);
  if (turned.imag) add(c.imag!, -1, a.data, turned.imag);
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
