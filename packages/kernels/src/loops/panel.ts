// A few columns, one reflector at a time. For a column with pivot α above x, let β = ∓‖(α, x)‖, signed
// against α. Then τ = (β − α)/β and v = x/(α − β) send it to (β, 0), and β is real.
// One pass gives the products of x with every column: its own norm, the update of those to its right, and
// the column of T from those to its left.
import type { View } from '@tilewise/tiles';
import { imag, put } from '../primitives/planes.js';
import type { Scratch } from '../primitives/scratch.js';

/** A column whose squared length is above this can be multiplied by the smallest others without underflow. */
const LONG_ENOUGH = 2 ** -40;
/** A product within this factor of 1 has lost nothing that matters to overflow or underflow. */
const SAFE_PRODUCT = 2 ** 900;
/** Keeps a scale and its reciprocal finite. */
const MAX_EXPONENT = 1000;

/** The two passes over the rows of `body` from `first` on, where x is column j. `w` has an entry for each column. */
export interface Passes {
  /** Sets each wₖ to the adjoint of column k times x. */
  products(w: View, body: View, first: number, j: number): void;
  /** Multiplies x by wⱼ, then adds it wₖ times to each later column k. */
  update(w: View, body: View, first: number, j: number): void;
}

export const plainPasses: Passes = {
  products(w, body, first, j) {
    const { data } = body.store;
    const { plane } = body;
    const end = body.index(body.rows, j);
    for (let k = 0; k < body.cols; k++) {
      let sum = 0;
      let sumImag = 0;
      for (let p = body.index(first, k), x = body.index(first, j); x < end; p++, x++) {
        sum += data[p] * data[x];
        if (!plane) continue;
        sum += data[p + plane] * data[x + plane];
        sumImag += data[p] * data[x + plane] - data[p + plane] * data[x];
      }
      put(w, k, 0, sum, sumImag);
    }
  },
  update(w, body, first, j) {
    const { data } = body.store;
    const { plane } = body;
    const end = body.index(body.rows, j);
    for (let k = j; k < body.cols; k++) {
      const factor = w.get(k, 0);
      const factorImag = imag(w, k, 0);
      for (let p = body.index(first, k), x = body.index(first, j); x < end; p++, x++) {
        let term = data[x] * factor;
        if (plane) {
          term -= data[x + plane] * factorImag;
          data[p + plane] = (k > j ? data[p + plane] : 0) + (data[x] * factorImag + data[x + plane] * factor);
        }
        data[p] = k > j ? data[p] + term : term;
      }
    }
  },
};

/** Whether a column of this squared length, with these products, needs no rescaling. */
function isSafe(square: number, products: View): boolean {
  let all = 0;
  let small = false;
  for (let k = 0; k < products.rows; k++) {
    const size = Math.abs(products.get(k, 0)) + Math.abs(imag(products, k, 0));
    all += size;
    if (size <= 1 / SAFE_PRODUCT) small = true;
  }
  return square < SAFE_PRODUCT && all < Infinity && (square > LONG_ENOUGH || !small);
}

/** Brings column j nearer to length 1 by a power of two, which it returns: 1 if it is zero or not finite. */
function rescale(body: View, first: number, j: number, square: number, pivot: number): number {
  let size = Math.sqrt(square);
  if (!(size > 0 && size < Infinity)) {
    size = pivot;
    for (let i = first; i < body.rows; i++) {
      size = Math.max(size, Math.abs(body.get(i, j)), Math.abs(imag(body, i, j)));
    }
  }
  if (!(size > 0 && size < Infinity)) return 1;
  const scale = 2 ** Math.min(MAX_EXPONENT, Math.max(-MAX_EXPONENT, -Math.round(Math.log2(size))));
  for (let i = first; i < body.rows; i++) put(body, i, j, scale * body.get(i, j), scale * imag(body, i, j));
  return scale;
}

/** Above its diagonal, column j of T is T times w. */
function extendFactor(t: View, j: number, w: View): void {
  for (let i = 0; i < j; i++) {
    let sum = 0;
    let sumImag = 0;
    for (let k = i; k < j; k++) {
      sum += t.get(i, k) * w.get(k, 0) - imag(t, i, k) * imag(w, k, 0);
      sumImag += t.get(i, k) * imag(w, k, 0) + imag(t, i, k) * w.get(k, 0);
    }
    put(t, i, j, sum, sumImag);
  }
}

function reflectColumn(
  passes: Passes,
  top: View,
  body: View,
  t: View,
  single: boolean,
  j: number,
  w: View,
): void {
  const first = single ? j + 1 : 0;
  let alpha = top.get(j, j);
  let alphaImag = imag(top, j, j);
  let unscale = 1;
  let square: number;
  for (;;) {
    passes.products(w, body, first, j);
    square = w.get(j, 0) + alpha * alpha + alphaImag * alphaImag;
    if (isSafe(square, w)) break;
    const scale = rescale(body, first, j, square, Math.max(Math.abs(alpha), Math.abs(alphaImag)));
    if (scale === 1) break;
    alpha *= scale;
    alphaImag *= scale;
    unscale /= scale;
  }
  if (w.get(j, 0) === 0 && alphaImag === 0) {
    put(top, j, j, top.get(j, j), 0);
    for (let k = 0; k <= j; k++) put(t, k, j, 0, 0);
    return;
  }

  const beta = alpha >= 0 ? -Math.sqrt(square) : Math.sqrt(square);
  const tau = (beta - alpha) / beta;
  const tauImag = -alphaImag / beta;
  // f = 1/(α − β).
  const gap = alpha - beta + (alphaImag * alphaImag) / (alpha - beta);
  const f = 1 / gap;
  const fImag = -alphaImag / (alpha - beta) / gap;
  put(top, j, j, beta * unscale, 0);
  put(t, j, j, tau, tauImag);
  put(w, j, 0, f, fImag);

  for (let k = 0; k < body.cols; k++) {
    if (k === j) continue;
    // z = aₖᴴ·u. To the left of j, the top has an entry in row j only if it is also the body.
    const inTop = k > j || single;
    const head = inTop ? top.get(j, k) : 0;
    const headImag = inTop ? imag(top, j, k) : 0;
    const z = w.get(k, 0) * f - imag(w, k, 0) * fImag + head;
    const zImag = w.get(k, 0) * fImag + imag(w, k, 0) * f - headImag;
    const change = tau * z - tauImag * zImag;
    const changeImag = tau * zImag + tauImag * z;
    put(w, k, 0, -change, k > j ? changeImag : -changeImag);
    if (k > j) put(top, j, k, head - change, headImag + changeImag);
  }
  extendFactor(t, j, w);
  passes.update(w, body, first, j);
}

/** `Primitives.factorPanel`, with the given way to make its passes. */
export function factorPanel(
  passes: Passes,
  scratch: Scratch,
  top: View,
  body: View,
  t: View,
  single: boolean,
): void {
  const mark = scratch.mark();
  const w = scratch.matrix(body.cols, 1, body.plane !== 0);
  for (let j = 0; j < body.cols; j++) reflectColumn(passes, top, body, t, single, j, w);
  scratch.release(mark);
}
