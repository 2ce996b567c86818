// Plain loops for one-tile calls. On the smallest matrices they are done before a kernel call would have begun.
import { columnStride, type DenseMatrix, type View } from '@tilewise/tiles';

let columnSums = new Float64Array(0);

/** Copies the lower triangle of an exactly symmetric matrix into `out`, and gives its 1-norm. Otherwise gives NaN. */
export function copySymmetric({ rows: n, data }: DenseMatrix, out: Float64Array): number {
  const stride = columnStride(n);
  const sums = columnSums.length < n ? (columnSums = new Float64Array(n)) : columnSums;
  for (let i = 0; i < n; i++) sums[i] = 0;
  let norm = 0;
  let j = 0;
  // Two columns at a time share the work on indices and on the sums.
  for (; j + 1 < n; j += 2) {
    const line = j * n;
    const column = j * stride;
    const between = (out[column + j + 1] = data[line + j + 1]);
    if (between !== data[line + n + j]) return NaN;
    let left = sums[j] + Math.abs(between) + Math.abs((out[column + j] = data[line + j]));
    let right =
      sums[j + 1] + Math.abs(between) + Math.abs((out[column + stride + j + 1] = data[line + n + j + 1]));
    for (let i = j + 2, across = i * n + j; i < n; i++, across += n) {
      const x = data[line + i];
      const y = data[line + n + i];
      if (x !== data[across] || y !== data[across + 1]) return NaN;
      out[column + i] = x;
      out[column + stride + i] = y;
      left += Math.abs(x);
      right += Math.abs(y);
      sums[i] += Math.abs(x) + Math.abs(y);
    }
    norm = Math.max(norm, left, right);
  }
  return j < n ? Math.max(norm, sums[j] + Math.abs((out[j * stride + j] = data[j * n + j]))) : norm;
}

/** Overwrites x with the solution of L·Lᵀ·y = x. */
export function substitute({ store: { data: l }, rows: n, colStride }: View, x: Float64Array): void {
  for (let j = 0; j < n; j++) {
    const known = (x[j] /= l[j * colStride + j]);
    for (let i = j + 1; i < n; i++) x[i] -= l[j * colStride + i] * known;
  }
  for (let j = n - 1; j >= 0; j--) {
    let rest = x[j];
    for (let i = j + 1; i < n; i++) rest -= l[j * colStride + i] * x[i];
    x[j] = rest / l[j * colStride + j];
  }
}

/** Overwrites L with the X for which X·L = I, from the last column to the first. */
export function invertLower({ store: { data: l }, rows: n, colStride }: View): void {
  for (let j = n - 1; j >= 0; j--) {
    const column = j * colStride;
    const pivot = (l[column + j] = 1 / l[column + j]);
    for (let i = n - 1; i > j; i--) {
      let sum = 0;
      for (let k = j + 1; k <= i; k++) sum += l[k * colStride + i] * l[column + k];
      l[column + i] = -sum * pivot;
    }
  }
}

/** Overwrites the lower triangle L with that of Lᵀ·L. */
export function squareLower({ store: { data: l }, rows: n, colStride }: View): void {
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      let sum = 0;
      for (let k = i; k < n; k++) sum += l[i * colStride + k] * l[j * colStride + k];
      l[j * colStride + i] = sum;
    }
  }
}
