// Plain loops on whole matrices, for the right-hand sides and small results around the tile work.
import { allocate, denseView, type DenseMatrix } from '@tilewise/tiles';

export function zeros(rows: number, cols: number, complex?: unknown): DenseMatrix {
  const plane = (): Float64Array => allocate(rows * cols, `A ${rows} x ${cols} matrix`);
  return { rows, cols, data: plane(), imag: complex ? plane() : undefined };
}

export function identity(n: number): DenseMatrix {
  const a = zeros(n, n);
  for (let i = 0; i < n; i++) a.data[i * (n + 1)] = 1;
  return a;
}

/** A new row-major matrix, each entry of which `entry` makes from a reader of one plane of `a`. */
export function rearrange(
  a: DenseMatrix,
  rows: number,
  cols: number,
  entry: (from: { get(i: number, j: number): number }, i: number, j: number) => number,
): DenseMatrix {
  const result = zeros(rows, cols, a.imag);
  for (const [k, out] of (result.imag ? [result.data, result.imag] : [result.data]).entries()) {
    const from = denseView(a, k === 1);
    for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[i * cols + j] = entry(from, i, j);
  }
  return result;
}

export const scaleRows = (a: DenseMatrix, factor: (i: number) => number): DenseMatrix =>
  rearrange(a, a.rows, a.cols, (from, i, j) => from.get(i, j) * factor(i));

export const scaleColumns = (a: DenseMatrix, factor: (j: number) => number): DenseMatrix =>
  rearrange(a, a.rows, a.cols, (from, i, j) => from.get(i, j) * factor(j));

/** The rows and columns of `a` that two lists name, in their order. All of them, where there is no list. */
export const select = (a: DenseMatrix, rows?: ArrayLike<number>, cols?: ArrayLike<number>): DenseMatrix =>
  rearrange(a, rows?.length ?? a.rows, cols?.length ?? a.cols, (from, i, j) =>
    from.get(rows ? rows[i] : i, cols ? cols[j] : j),
  );

/** Where each of 0, 1, 2, ... stands in `order`. */
export function inverted(order: ArrayLike<number>): Int32Array {
  const places = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) places[order[k]] = k;
  return places;
}

/** Rows `from` up to `end` of a row-major matrix, sharing its memory. */
export function rowRange({ cols, data, imag }: DenseMatrix, from: number, end: number): DenseMatrix {
  return {
    rows: end - from,
    cols,
    data: data.subarray(from * cols, end * cols),
    imag: imag?.subarray(from * cols, end * cols),
  };
}

/** `a` with zero rows below it, to make `rows`. */
export const padRows = (a: DenseMatrix, rows: number): DenseMatrix =>
  rearrange(a, rows, a.cols, (from, i, j) => (i < a.rows ? from.get(i, j) : 0));

/** a + factor·b, for row-major matrices. */
export function plus(a: DenseMatrix, factor: number, b: DenseMatrix): DenseMatrix {
  const sum = zeros(a.rows, a.cols, a.imag || b.imag);
  for (const key of ['data', 'imag'] as const) {
    const [out, x, y] = [sum[key], a[key], b[key]];
    for (let k = 0; out && k < out.length; k++) out[k] = (x ? x[k] : 0) + (y ? factor * y[k] : 0);
  }
  return sum;
}

export function transposed(a: DenseMatrix): DenseMatrix {
  return {
    rows: a.cols,
    cols: a.rows,
    data: a.data,
    imag: a.imag,
    order: a.order === 'column' ? 'row' : 'column',
  };
}

/** The 2-norm of each column, safe from overflow and underflow. */
export function columnLengths(a: DenseMatrix): Float64Array {
  const planes = (a.imag ? [false, true] : [false]).map((imaginary) => denseView(a, imaginary));
  const [most, squares] = [new Float64Array(a.cols), new Float64Array(a.cols)];
  for (const plane of planes) {
    for (let i = 0; i < a.rows; i++)
      for (let j = 0; j < a.cols; j++) most[j] = Math.max(most[j], Math.abs(plane.get(i, j)));
  }
  for (const plane of planes) {
    for (let i = 0; i < a.rows; i++)
      for (let j = 0; j < a.cols; j++) squares[j] += (plane.get(i, j) / (most[j] || 1)) ** 2;
  }
  return squares.map((square, j) => most[j] * Math.sqrt(square));
}

/** The power of two that brings `size` near to 1, or 1 for zero. Scaling by it rounds nothing. */
export const unitScale = (size: number): number =>
  size > 0 ? 2 ** Math.min(1000, Math.max(-1000, -Math.round(Math.log2(size)))) : 1;

/** A·X, for a row-major X of few columns. */
export function times(a: DenseMatrix, x: DenseMatrix): DenseMatrix {
  const result = zeros(a.rows, x.cols, a.imag || x.imag);
  const { data, imag, cols } = result;
  const add = (out: Float64Array, sign: number, imaginary: boolean, part: Float64Array): void => {
    const view = denseView(a, imaginary);
    for (let i = 0; i < a.rows; i++) {
      for (let k = 0; k < a.cols; k++) {
        const factor = sign * view.get(i, k);
        for (let j = 0; j < cols; j++) out[i * cols + j] += factor * part[k * cols + j];
      }
    }
  };
  add(data, 1, false, x.data);
  if (a.imag && x.imag) add(data, -1, true, x.imag);
  if (imag && a.imag) add(imag, 1, true, x.data);
  if (imag && x.imag) add(imag, 1, false, x.imag);
  return result;
}
