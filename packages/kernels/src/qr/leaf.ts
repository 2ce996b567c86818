// A few columns, one reflector at a time. For a column with pivot α above x, let β = ∓‖(α, x)‖, signed
// against α. Then τ = (β − α)/β and v = x/(α − β) send it to (β, 0), and β is real.
// One pass gives the products of x with every column: its own norm, the update of those to its right, and
// the column of T from those to its left.
import type { View } from '@tilewise/tiles';
import { add, copy, duplicate } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import type { Primitives } from '../primitives/primitives.js';
import { rowsOf, type Stack } from './stack.js';

/** A column whose squared length is within this factor of 1 can be multiplied by the others as it is. */
const SAFE = 2 ** 40;

const imag = (a: View, i: number, j: number): number => (a.plane ? a.store.data[a.index(i, j) + a.plane] : 0);

function put(a: View, i: number, j: number, real: number, imaginary: number): void {
  const at = a.index(i, j);
  a.store.data[at] = real;
  if (a.plane) a.store.data[at + a.plane] = imaginary;
}

/** A power of two that brings the column nearer to length 1, or 0 if it is zero or not finite. */
function rescaling(square: number, pivot: number, x: View): number {
  let size = Math.sqrt(square);
  if (!(size > 0 && size < Infinity)) {
    size = pivot;
    for (let i = 0; i < x.rows; i++) size = Math.max(size, Math.abs(x.get(i, 0)), Math.abs(imag(x, i, 0)));
  }
  return size > 0 && size < Infinity ? 2 ** Math.min(1000, Math.max(-1000, -Math.round(Math.log2(size)))) : 0;
}

/** Reflects column j of `body` into the square `top`. `work` is two columns of scratch. */
function reflectColumn(
  ops: Primitives,
  top: View,
  body: View,
  single: boolean,
  t: View,
  j: number,
  work: View,
): void {
  const { cols } = body;
  const x = body.block(0, j, body.rows, 1);
  const products = work.block(0, 0, cols, 1);
  let alpha = top.get(j, j);
  let alphaImag = imag(top, j, j);
  let unscale = 1;
  let square: number;
  for (;;) {
    gemm(ops, products, 1, body.adjoint(), x, 0);
    square = products.get(j, 0) + alpha * alpha + alphaImag * alphaImag;
    let total = 0;
    for (let k = 0; k < cols; k++) total += products.get(k, 0) + imag(products, k, 0);
    if (square > 1 / SAFE && square < SAFE && Number.isFinite(total)) break;
    const scale = rescaling(square, Math.max(Math.abs(alpha), Math.abs(alphaImag)), x);
    if (scale === 0 || scale === 1) break;
    add(ops, x, scale, x, 0, x);
    alpha *= scale;
    alphaImag *= scale;
    unscale /= scale;
  }
  if (products.get(j, 0) === 0 && alphaImag === 0) {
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

  for (let k = 0; k < cols; k++) {
    if (k === j) continue;
    // z = aₖᴴ·u. To the left of j, the top has an entry in row j only if it is also the body.
    const inTop = k > j || single;
    const z = products.get(k, 0) * f - imag(products, k, 0) * fImag + (inTop ? top.get(j, k) : 0);
    const zImag = products.get(k, 0) * fImag + imag(products, k, 0) * f - (inTop ? imag(top, j, k) : 0);
    const w = tau * z - tauImag * zImag;
    const wImag = tau * zImag + tauImag * z;
    if (k < j) put(products, k, 0, -w, -wImag);
    else {
      put(top, j, k, top.get(j, k) - w, imag(top, j, k) + wImag);
      put(products, k, 0, w, -wImag);
    }
  }
  for (let i = 0; i < j; i++) {
    let sum = 0;
    let sumImag = 0;
    for (let k = i; k < j; k++) {
      sum += t.get(i, k) * products.get(k, 0) - imag(t, i, k) * imag(products, k, 0);
      sumImag += t.get(i, k) * imag(products, k, 0) + imag(t, i, k) * products.get(k, 0);
    }
    put(t, i, j, sum, sumImag);
  }

  if (x.plane) {
    put(products, j, 0, f, fImag);
    const before = work.block(0, 1, x.rows, 1);
    copy(ops, before, x);
    gemm(ops, x, 1, before, products.block(j, 0, 1, 1), 0);
  } else add(ops, x, f, x, 0, x);
  const right = cols - j - 1;
  if (right > 0)
    gemm(
      ops,
      body.block(0, j + 1, body.rows, right),
      -1,
      x,
      products.block(j + 1, 0, right, 1).transpose(),
      1,
    );
}

/** Factors the columns from `from` that `t` has room for, and fills `t`. */
export function factorLeaf(ops: Primitives, { top, body, v, single }: Stack, from: number, t: View): void {
  const count = t.cols;
  const [first, rows] = rowsOf(v, from, count);
  const place = body.block(first, from, rows, count);
  ops.scratch.scope(() => {
    // A triangle is quicker to work on with its few zeros written out.
    const padded = place.firstDiagonal > 1 - rows;
    const panel = padded ? duplicate(ops, place) : place;
    const work = ops.scratch.matrix(Math.max(count, rows), 2, body.plane !== 0);
    const square = top.block(from, from, count, count);
    // A single tile's rows start at the diagonal's second entry.
    const below = single ? panel.block(count - 1, 0, rows - count + 1, count) : panel;
    for (let j = 0; j < count; j++) {
      if (ops.reflectColumns && !body.plane) j = ops.reflectColumns(square, below, t, j, single);
      if (j === count) break;
      reflectColumn(ops, square, single ? panel.block(j, 0, rows - j, count) : panel, single, t, j, work);
    }
    if (padded) copy(ops, place, panel);
  });
}
