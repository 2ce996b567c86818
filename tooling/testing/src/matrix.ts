/** A row-major matrix. The type is declared here so that no judge shares code with the product. */
export interface Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
  readonly imag?: Float64Array;
}

/** A matrix, or a real vector that stands for one column. */
export type Columns = Matrix | Float64Array;

export function asMatrix(a: Columns): Matrix {
  return 'rows' in a ? a : { rows: a.length, cols: 1, data: a };
}

export function zeros(rows: number, cols: number, complex = false): Matrix {
  const data = new Float64Array(rows * cols);
  return complex ? { rows, cols, data, imag: new Float64Array(rows * cols) } : { rows, cols, data };
}

export function fromRows(real: number[][], imag?: number[][]): Matrix {
  const a = { rows: real.length, cols: real[0]?.length ?? 0, data: Float64Array.from(real.flat()) };
  return imag ? { ...a, imag: Float64Array.from(imag.flat()) } : a;
}

export function identity(n: number): Matrix {
  const a = zeros(n, n);
  for (let i = 0; i < n; i++) a.data[i * n + i] = 1;
  return a;
}

/** Entries min(i, j), counted from 1. Its Cholesky factor is all ones and its inverse is tridiagonal. */
export function minMatrix(n: number): Matrix {
  const a = zeros(n, n);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a.data[i * n + j] = Math.min(i, j) + 1;
  return a;
}

export function diagonal(
  values: ArrayLike<number>,
  rows = values.length,
  cols = rows,
  complex = false,
): Matrix {
  const a = zeros(rows, cols, complex);
  for (let i = 0; i < values.length; i++) a.data[i * cols + i] = values[i];
  return a;
}
