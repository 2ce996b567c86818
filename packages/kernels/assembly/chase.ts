// The steps of a chase, as in native/chase.h. src/chase/sweeps.ts gives the maths, and src/wasm/chase.ts the layout.
import {
  addTo,
  clear,
  dotIm,
  dotRe,
  gap,
  loadReflector,
  makeReflector,
  saveReflector,
  scale,
  setGap,
  tauIm,
  tauRe,
} from './lines';
import { addMirrored, addOuter, addProduct, addTransposed } from './planes';

/** Where entry (0, 0) of the band would lie, and the bytes between its columns and between its planes. */
let band = 0;
let cs = 0;
let plane = 0;
let order = 0;
let width = 0;
/** The right reflector v, the left reflector u, and the vectors of the update A += w·vᴴ + u·zᴴ. */
let v = 0;
let u = 0;
let w = 0;
let z = 0;

/** Names the band of the steps that follow, and room for eight vectors. */
export function startChase(at: i32, stride: i32, between: i32, n: i32, diagonals: i32, room: i32): void {
  band = at;
  cs = stride;
  plane = between;
  order = n;
  width = diagonals;
  setGap(plane ? 8 * width : 0);
  v = room;
  u = v + 16 * width;
  w = u + 16 * width;
  z = w + 16 * width;
}

/** w = −τ·A·v */
function timesRight(a: i32, rows: i32, cols: i32): void {
  clear(w, rows);
  addProduct(w, 1, a, cs, rows, cols, v);
  if (plane) {
    addProduct(w, -1, a + plane, cs, rows, cols, v + gap);
    addProduct(w + gap, 1, a, cs, rows, cols, v + gap);
    addProduct(w + gap, 1, a + plane, cs, rows, cols, v);
  }
  scale(w, -tauRe, -tauIm, rows);
}

/** z = −τ·Aᴴ·u */
function timesLeft(a: i32, rows: i32, cols: i32): void {
  clear(z, cols);
  addTransposed(z, 1, a, cs, rows, cols, u);
  if (plane) {
    addTransposed(z, 1, a + plane, cs, rows, cols, u + gap);
    addTransposed(z + gap, 1, a, cs, rows, cols, u + gap);
    addTransposed(z + gap, -1, a + plane, cs, rows, cols, u);
  }
  scale(z, -tauRe, -tauIm, cols);
}

/** A += w·vᴴ + x·yᴴ */
function update(a: i32, rows: i32, cols: i32, lower: bool, x: i32, y: i32): void {
  addOuter(a, cs, rows, cols, lower, 1, w, v, x, y);
  if (!plane) return;
  addOuter(a, cs, rows, cols, lower, 1, w + gap, v + gap, x + gap, y + gap);
  addOuter(a + plane, cs, rows, cols, lower, 1, w + gap, v, x + gap, y);
  addOuter(a + plane, cs, rows, cols, lower, -1, w, v + gap, x, y + gap);
}

/** y −= τ·(re + i·im)·x */
function correct(y: i32, re: f64, im: f64, x: i32, n: i32): void {
  addTo(y, tauIm * im - tauRe * re, -tauRe * im - tauIm * re, x, n);
}

/** x = the first column of A, or the adjoint of its first row. */
function readEdge(x: i32, a: i32, row: bool, n: i32): void {
  for (let end = x + 8 * n; x < end; x += 8, a += row ? cs : 8) {
    store<f64>(x, load<f64>(a));
    if (plane) store<f64>(x + gap, row ? -load<f64>(a + plane) : load<f64>(a + plane));
  }
}

/** Makes that column or row (β, 0, ...). */
function finishEdge(a: i32, row: bool, n: i32, beta: f64): void {
  for (let i = 0; i < n; i++, a += row ? cs : 8) {
    store<f64>(a + plane, 0);
    store<f64>(a, i ? 0 : beta);
  }
}

/** Hᴴ·A·H = A + w·vᴴ + v·wᴴ, where w = −τ·y + ½·|τ|²·(vᴴ·y)·v and y = A·v. */
function reflectBothSides(a: i32, n: i32): void {
  clear(w, n);
  addMirrored(w, 1, a, cs, n, false, v);
  if (plane) {
    addMirrored(w, -1, a + plane, cs, n, true, v + gap);
    addMirrored(w + gap, 1, a, cs, n, false, v + gap);
    addMirrored(w + gap, 1, a + plane, cs, n, true, v);
  }
  const half = ((tauRe * tauRe + tauIm * tauIm) * dotRe(v, w, n)) / 2;
  scale(w, -tauRe, -tauIm, n);
  addTo(w, half, 0, v, n);
  update(a, n, n, true, v, w);
}

/** The new u zeroes the first column of A + w·vᴴ, and with its own τ, z = −τ·(A + w·vᴴ)ᴴ·u. */
function rightThenLeft(a: i32, rows: i32, cols: i32): void {
  timesRight(a, rows, cols);
  readEdge(u, a, false, rows);
  addTo(u, 1, 0, w, rows);
  const beta = makeReflector(u, rows);
  timesLeft(a, rows, cols);
  correct(z, dotRe(w, u, rows), dotIm(w, u, rows), v, cols);
  update(a, rows, cols, false, u, z);
  finishEdge(a, false, rows, beta);
}

/** The same on the adjoint of A. */
function leftThenRight(a: i32, rows: i32, cols: i32): void {
  timesLeft(a, rows, cols);
  readEdge(v, a, true, cols);
  addTo(v, 1, 0, z, cols);
  const beta = makeReflector(v, cols);
  timesRight(a, rows, cols);
  correct(w, dotRe(z, v, cols), dotIm(z, v, cols), u, rows);
  update(a, rows, cols, false, u, z);
  finishEdge(a, true, cols, beta);
}

/** Step t of sweep s. Its reflectors belong at `right` and `left`, which is 0 for a Hermitian band. */
export function chaseStep(s: i32, t: i32, right: i32, left: i32, between: i32, keep: bool): void {
  const r = s + 1 + t * width;
  const size = min(width, order - r);
  const next = min(width, order - r - size);
  const square = band + r * (8 + cs);
  if (t === 0) {
    const edge = square - (left ? 8 : cs);
    readEdge(v, edge, left !== 0, size);
    finishEdge(edge, left !== 0, size, makeReflector(v, size));
    if (keep) saveReflector(right, between, v, size);
  } else loadReflector(v, right, between, size);

  if (left) rightThenLeft(square, size, size);
  else reflectBothSides(square, size);
  if (left && keep) saveReflector(left, between, u, size);
  if (next === 0) return;
  if (left) leftThenRight(square + size * cs, size, next);
  else rightThenLeft(square + 8 * size, next, size);
  saveReflector(keep ? right + 8 * size : right, between, left ? v : u, next);
}
