// Products of a block with vectors, and the making of a reflector, as plain loops. native/lines.h is their twin.
import type { View } from '@tilewise/tiles';

/** Below this, a sum of squares may have lost digits to underflow. */
const LEAST_SQUARE = 2 ** -900;
/** Takes the least denormal to where its square is normal, and such a short vector nowhere near overflow. */
const RESCALE = 2 ** 600;

/** A vector. The imaginary parts of a real one stay zero. */
export interface Line {
  re: Float64Array;
  im: Float64Array;
}

export interface Scalar {
  re: number;
  im: number;
}

export function scale({ re, im }: Line, factorRe: number, factorIm: number, n: number): void {
  for (let i = 0; i < n; i++) {
    const x = re[i];
    re[i] = x * factorRe - im[i] * factorIm;
    im[i] = x * factorIm + im[i] * factorRe;
  }
}

/** y += factor·x */
export function addTo(y: Line, { re, im }: Scalar, x: Line, n: number): void {
  for (let i = 0; i < n; i++) {
    y.re[i] += re * x.re[i] - im * x.im[i];
    y.im[i] += re * x.im[i] + im * x.re[i];
  }
}

/** xᴴ·y, over the entries from `first` up to n. */
export function dot(x: Line, y: Line, n: number, first = 0): Scalar {
  let re = 0;
  let im = 0;
  for (let i = first; i < n; i++) {
    re += x.re[i] * y.re[i] + x.im[i] * y.im[i];
    im += x.re[i] * y.im[i] - x.im[i] * y.re[i];
  }
  return { re, im };
}

/**
 * Turns x = (α, rest) into v, where I − τ·v·vᴴ is unitary and its adjoint takes x to (β, 0). β = ∓‖x‖ is signed against
 * α, τ = (β − α)/β and v = (1, rest/(α − β)). Sets `tau` and returns β. The squares of x must not overflow.
 */
export function makeReflector(x: Line, n: number, tau: Scalar): number {
  let rest = dot(x, x, n, 1).re;
  let unscale = 1;
  if (rest + x.re[0] * x.re[0] + x.im[0] * x.im[0] < LEAST_SQUARE) {
    scale(x, RESCALE, 0, n);
    rest = dot(x, x, n, 1).re;
    unscale = 1 / RESCALE;
  }
  const re = x.re[0];
  const im = x.im[0];
  let beta = re;
  if (rest === 0 && im === 0) {
    tau.re = tau.im = 0;
    scale(x, 0, 0, n);
  } else {
    beta = (re >= 0 ? -1 : 1) * Math.sqrt(rest + re * re + im * im);
    const lead = re - beta;
    const gap = lead + im * (im / lead);
    tau.re = -lead / beta;
    tau.im = -im / beta;
    scale(x, 1 / gap, -im / lead / gap, n);
  }
  x.re[0] = 1;
  x.im[0] = 0;
  return beta * unscale;
}

/** y = a·x, or with `lower` only the part of the entries below the diagonal. */
export function multiply(y: Line, a: View, x: Line, lower: boolean): void {
  const { rows, cols, plane, colStride } = a;
  const { data } = a.store;
  const { re, im } = y;
  re.fill(0, 0, rows);
  im.fill(0, 0, rows);
  let j = 0;
  for (; !plane && j + 1 < cols; j += 2) {
    const at = a.index(0, j);
    const next = at + colStride;
    const p = x.re[j];
    const q = x.re[j + 1];
    if (lower) re[j + 1] += data[at + j + 1] * p;
    for (let i = lower ? j + 2 : 0; i < rows; i++) re[i] += data[at + i] * p + data[next + i] * q;
  }
  for (; j < cols; j++) {
    const at = a.index(0, j);
    const p = x.re[j];
    const q = x.im[j];
    for (let i = lower ? j + 1 : 0; i < rows; i++) {
      const entry = data[at + i];
      const entryIm = plane ? data[at + plane + i] : 0;
      re[i] += entry * p - entryIm * q;
      im[i] += entry * q + entryIm * p;
    }
  }
}

/** y = aᴴ·x. With `lower`, it adds to y the part of the real diagonal and the entries below it. */
export function multiplyAdjoint(y: Line, a: View, { re, im }: Line, lower: boolean): void {
  const { rows, cols, plane } = a;
  const { data } = a.store;
  for (let j = 0; j < cols; j++) {
    const at = a.index(0, j);
    let sum = lower ? y.re[j] + data[at + j] * re[j] : 0;
    let sumIm = lower ? y.im[j] + data[at + j] * im[j] : 0;
    let i = lower ? j + 1 : 0;
    for (; !plane && i + 1 < rows; i += 2) sum += data[at + i] * re[i] + data[at + i + 1] * re[i + 1];
    for (; i < rows; i++) {
      const entry = data[at + i];
      const entryIm = plane ? data[at + plane + i] : 0;
      sum += entry * re[i] + entryIm * im[i];
      sumIm += entry * im[i] - entryIm * re[i];
    }
    y.re[j] = sum;
    y.im[j] = sumIm;
  }
}

/** a += w·vᴴ + u·zᴴ, or with `lower` only in its lower triangle. */
export function addTwoProducts(a: View, w: Line, v: Line, u: Line, z: Line, lower: boolean): void {
  const { rows, cols, plane } = a;
  const { data } = a.store;
  const { re: wRe, im: wIm } = w;
  const { re: uRe, im: uIm } = u;
  for (let j = 0; j < cols; j++) {
    const at = a.index(0, j);
    const p = v.re[j];
    const q = z.re[j];
    for (let i = lower ? j : 0; i < rows; i++) data[at + i] += wRe[i] * p + uRe[i] * q;
    if (!plane) continue;
    const pIm = v.im[j];
    const qIm = z.im[j];
    for (let i = lower ? j : 0; i < rows; i++) {
      data[at + i] += wIm[i] * pIm + uIm[i] * qIm;
      data[at + plane + i] += wIm[i] * p - wRe[i] * pIm + (uIm[i] * q - uRe[i] * qIm);
    }
  }
}
