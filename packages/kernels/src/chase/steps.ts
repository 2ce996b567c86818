// The steps of a chase, as plain loops; native/chase.h is their twin. A step works on two blocks of the band.
//
// Hermitian: its reflector H goes on both sides of the diagonal block, and on the right of the block below, which fills
// up. The next reflector zeroes the first column of that bulge, and later sweeps take the rest.
// General: H goes on the right of the diagonal block, and a left reflector zeroes the first column of that. It fills
// the block to the right, whose first row the next right reflector zeroes.
//
// The two reflections of a block are made in one update, A += w·vᴴ + u·zᴴ, for the right v and the left u.
import type { View } from '@tilewise/tiles';
import type { Chase } from '../primitives/primitives.js';
import {
  addTo,
  dot,
  makeReflector,
  scale,
  type Line,
  type Scalar,
} from './lines.js';
import { addTwoProducts, multiply, multiplyAdjoint, multiplyHermitian } from './products.js';
import { sweepStart } from './sweeps.js';

const ONE: Scalar = { re: 1, im: 0 };

const newLine = (length: number): Line => ({ re: new Float64Array(length), im: new Float64Array(length) });

let [v, u, w, z] = [0, 0, 0, 0].map(newLine);
/** Of the reflector that was made or loaded last. */
const tau: Scalar = { re: 0, im: 0 };

/** x = the first column of a, or the adjoint of its first row. */
function readEdge(x: Line, a: View, row: boolean): void {
  const { data } = a.store;
  const stride = row ? a.colStride : 1;
  for (let i = 0, at = a.offset; i < (row ? a.cols : a.rows); i++, at += stride) {
    x.re[i] = data[at];
    x.im[i] = a.plane ? (row ? -1 : 1) * data[at + a.plane] : 0;
  }
}

/** Makes that column or row (β, 0, ...). */
function finishEdge(a: View, row: boolean, beta: number): void {
  const { data } = a.store;
  const stride = row ? a.colStride : 1;
  for (let i = 0, at = a.offset; i < (row ? a.cols : a.rows); i++, at += stride)
    data[at] = data[at + a.plane] = 0;
  data[a.offset] = beta;
}

function save({ store: { data }, offset, plane }: View, at: number, x: Line, n: number): void {
  for (let i = 0; i < n; i++) {
    data[offset + at + i] = i ? x.re[i] : tau.re;
    if (plane) data[offset + at + plane + i] = i ? x.im[i] : tau.im;
  }
}

function load(stored: View, at: number, n: number): void {
  readEdge(v, stored.block(at, 0, n, 1), false);
  tau.re = v.re[0];
  tau.im = v.im[0];
  v.re[0] = 1;
  v.im[0] = 0;
}

/** Hᴴ·A·H = A + w·vᴴ + v·wᴴ, where w = y − ½·τ̄·(vᴴ·y)·v and y = −τ·A·v. */
function reflectBothSides(a: View): void {
  multiplyHermitian(w, a, v);
  scale(w, -tau.re, -tau.im, a.rows);
  const { re, im } = dot(v, w, a.rows);
  addTo(w, { re: -(tau.re * re + tau.im * im) / 2, im: -(tau.re * im - tau.im * re) / 2 }, v, a.rows);
  addTwoProducts(a, w, v, v, w, true);
}

/** w = −τ·A·v. The new u zeroes the first column of A + w·vᴴ, and with its own τ, z = −τ·(A + w·vᴴ)ᴴ·u. */
function rightThenLeft(a: View): void {
  multiply(w, a, v);
  scale(w, -tau.re, -tau.im, a.rows);
  readEdge(u, a, false);
  addTo(u, ONE, w, a.rows);
  const beta = makeReflector(u, a.rows, tau);
  multiplyAdjoint(z, a, u);
  addTo(z, dot(w, u, a.rows), v, a.cols);
  scale(z, -tau.re, -tau.im, a.cols);
  addTwoProducts(a, w, v, u, z, false);
  finishEdge(a, false, beta);
}

/** The same on the adjoint of A. */
function leftThenRight(a: View): void {
  multiplyAdjoint(z, a, u);
  scale(z, -tau.re, -tau.im, a.cols);
  readEdge(v, a, true);
  addTo(v, ONE, z, a.cols);
  const beta = makeReflector(v, a.cols, tau);
  multiply(w, a, v);
  addTo(w, dot(z, v, a.cols), u, a.rows);
  scale(w, -tau.re, -tau.im, a.rows);
  addTwoProducts(a, w, v, u, z, false);
  finishEdge(a, true, beta);
}

function step({ band, right, left, keep, sweeps: { width, from } }: Chase, s: number, t: number): void {
  const n = band.rows;
  const r = s + 1 + t * width;
  const size = Math.min(width, n - r);
  const next = Math.min(width, n - r - size);
  const at = keep ? sweepStart(n, from, s) + t * width : (s - from) * width;
  if (t === 0) {
    const edge = left ? band.block(s, r, 1, size) : band.block(r, s, size, 1);
    readEdge(v, edge, !!left);
    finishEdge(edge, !!left, makeReflector(v, size, tau));
    if (keep) save(right, at, v, size);
  } else load(right, at, size);

  const square = band.block(r, r, size, size);
  if (left) rightThenLeft(square);
  else reflectBothSides(square);
  if (left && keep) save(left, at, u, size);
  if (next === 0) return;
  if (left) leftThenRight(band.block(r, r + size, size, next));
  else rightThenLeft(band.block(r + size, r, next, size));
  save(right, keep ? at + size : at, left ? v : u, next);
}

export function chaseByLoops(chase: Chase): void {
  const { width, from, end } = chase.sweeps;
  if (v.re.length < width) [v, u, w, z] = [width, width, width, width].map(newLine);
  for (let wave = chase.firstWave; wave < chase.endWave; wave++) {
    for (let s = from; s < end && s - from <= wave; s++) {
      const t = wave - (s - from);
      if (s + 1 + t * width < chase.band.rows) step(chase, s, t);
    }
  }
}
