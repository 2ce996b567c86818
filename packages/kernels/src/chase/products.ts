// Products of a block with vectors, as plain loops. Each is made of passes over one real plane, which take several columns
// at a time, because the checks on each access to an array cost more than the arithmetic.
import type { View } from '@tilewise/tiles';
import type { Line } from './lines.js';

/** y += sign·a·x, for the plane of a that lies `shift` further on. */
function addProduct(y: Float64Array, sign: number, a: View, shift: number, x: Float64Array): void {
  const { rows, cols, colStride } = a;
  const { data } = a.store;
  let j = 0;
  let at = a.offset + shift;
  for (; j + 4 <= cols; j += 4, at += 4 * colStride) {
    const x0 = sign * x[j];
    const x1 = sign * x[j + 1];
    const x2 = sign * x[j + 2];
    const x3 = sign * x[j + 3];
    const at1 = at + colStride;
    const at2 = at1 + colStride;
    const at3 = at2 + colStride;
    for (let i = 0; i < rows; i++)
      y[i] += data[at + i] * x0 + data[at1 + i] * x1 + (data[at2 + i] * x2 + data[at3 + i] * x3);
  }
  for (; j < cols; j++, at += colStride) for (let i = 0; i < rows; i++) y[i] += data[at + i] * (sign * x[j]);
}

/** y += sign·aᵀ·x */
function addTransposed(y: Float64Array, sign: number, a: View, shift: number, x: Float64Array): void {
  const { rows, cols, colStride } = a;
  const { data } = a.store;
  let j = 0;
  let at = a.offset + shift;
  for (; j + 4 <= cols; j += 4, at += 4 * colStride) {
    const at1 = at + colStride;
    const at2 = at1 + colStride;
    const at3 = at2 + colStride;
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let i = 0; i < rows; i++) {
      const entry = x[i];
      sum0 += data[at + i] * entry;
      sum1 += data[at1 + i] * entry;
      sum2 += data[at2 + i] * entry;
      sum3 += data[at3 + i] * entry;
    }
    y[j] += sign * sum0;
    y[j + 1] += sign * sum1;
    y[j + 2] += sign * sum2;
    y[j + 3] += sign * sum3;
  }
  for (; j < cols; j++, at += colStride) for (let i = 0; i < rows; i++) y[j] += sign * data[at + i] * x[i];
}

/** y += sign·a·x, from the lower triangle of a plane that is symmetric, or for the imaginary one skew-symmetric. */
function addMirrored(y: Float64Array, sign: number, a: View, shift: number, x: Float64Array): void {
  const { rows, colStride } = a;
  const { data } = a.store;
  const mirror = shift ? -sign : sign;
  for (let j = 0, at = a.offset + shift; j < rows; j += 2, at += 2 * colStride) {
    if (!shift) y[j] += data[at + j] * x[j];
    if (j + 1 === rows) return;
    const at1 = at + colStride;
    const x0 = sign * x[j];
    const x1 = sign * x[j + 1];
    let sum0 = data[at + j + 1] * x[j + 1];
    let sum1 = shift ? 0 : data[at1 + j + 1] * x[j + 1];
    for (let i = j + 2; i < rows; i++) {
      const a0 = data[at + i];
      const a1 = data[at1 + i];
      const entry = x[i];
      y[i] += a0 * x0 + a1 * x1;
      sum0 += a0 * entry;
      sum1 += a1 * entry;
    }
    y[j] += mirror * sum0;
    y[j + 1] += mirror * sum1 + data[at + j + 1] * x0;
  }
}

/** y = a·x by one of those passes. `sign` is −1 to conjugate a. */
function byPlanes(pass: typeof addProduct, sign: number, y: Line, length: number, a: View, x: Line): void {
  for (let i = 0; i < length; i++) y.re[i] = y.im[i] = 0;
  pass(y.re, 1, a, 0, x.re);
  if (!a.plane) return;
  pass(y.re, -sign, a, a.plane, x.im);
  pass(y.im, 1, a, 0, x.im);
  pass(y.im, sign, a, a.plane, x.re);
}

export const multiply = (y: Line, a: View, x: Line): void => byPlanes(addProduct, 1, y, a.rows, a, x);

export const multiplyAdjoint = (y: Line, a: View, x: Line): void => byPlanes(addTransposed, -1, y, a.cols, a, x);

export const multiplyHermitian = (y: Line, a: View, x: Line): void => byPlanes(addMirrored, 1, y, a.rows, a, x);

/** One plane of a gets sign·(w·vᵀ + u·zᵀ). */
function addToPlane(
  a: View,
  shift: number,
  sign: number,
  w: Float64Array,
  v: Float64Array,
  u: Float64Array,
  z: Float64Array,
  lower: boolean,
): void {
  const { rows, cols, colStride } = a;
  const { data } = a.store;
  let j = 0;
  let at = a.offset + shift;
  for (; j + 4 <= cols; j += 4, at += 4 * colStride) {
    const v0 = sign * v[j];
    const v1 = sign * v[j + 1];
    const v2 = sign * v[j + 2];
    const v3 = sign * v[j + 3];
    const z0 = sign * z[j];
    const z1 = sign * z[j + 1];
    const z2 = sign * z[j + 2];
    const z3 = sign * z[j + 3];
    const at1 = at + colStride;
    const at2 = at1 + colStride;
    const at3 = at2 + colStride;
    for (let i = lower ? j : 0; i < rows; i++) {
      const p = w[i];
      const q = u[i];
      data[at + i] += p * v0 + q * z0;
      data[at1 + i] += p * v1 + q * z1;
      data[at2 + i] += p * v2 + q * z2;
      data[at3 + i] += p * v3 + q * z3;
    }
  }
  for (; j < cols; j++, at += colStride)
    for (let i = lower ? j : 0; i < rows; i++) data[at + i] += sign * (w[i] * v[j] + u[i] * z[j]);
}

/** a += w·vᴴ + u·zᴴ. With `lower`, only in the lower triangle and three diagonals above it. */
export function addTwoProducts(a: View, w: Line, v: Line, u: Line, z: Line, lower: boolean): void {
  addToPlane(a, 0, 1, w.re, v.re, u.re, z.re, lower);
  if (!a.plane) return;
  addToPlane(a, 0, 1, w.im, v.im, u.im, z.im, lower);
  addToPlane(a, a.plane, 1, w.im, v.re, u.im, z.re, lower);
  addToPlane(a, a.plane, -1, w.re, v.im, u.re, z.im, lower);
}
