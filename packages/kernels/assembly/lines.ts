// The vectors of a chase, real or complex, and the making of a reflector. native/lines.h does the same.
import { addMultiple, dot } from './planes';

/** 2⁻⁹⁰⁰. Below this, a sum of squares may have lost digits to underflow. */
const LEAST_SQUARE = reinterpret<f64>((<u64>(1023 - 900)) << 52);
/** 2⁶⁰⁰ takes the least denormal to where its square is normal, and such a short vector nowhere near overflow. */
const RESCALE = reinterpret<f64>((<u64>(1023 + 600)) << 52);

/** The bytes from the real part of a vector's entry to its imaginary part, or 0 if all are real. */
export let gap = 0;
/** Of the reflector that was made or loaded last. */
export let tauRe: f64 = 0;
export let tauIm: f64 = 0;

export function setGap(bytes: i32): void {
  gap = bytes;
}

function imagAt(x: i32): f64 {
  return gap ? load<f64>(x + gap) : 0;
}

function put(x: i32, re: f64, im: f64): void {
  store<f64>(x + gap, im);
  store<f64>(x, re);
}

export function clear(x: i32, n: i32): void {
  for (let end = x + 8 * n; x < end; x += 8) put(x, 0, 0);
}

export function scale(x: i32, re: f64, im: f64, n: i32): void {
  const end = x + 8 * n;
  if (!gap) for (; x < end; x += 8) store<f64>(x, re * load<f64>(x));
  for (; x < end; x += 8) put(x, load<f64>(x) * re - imagAt(x) * im, load<f64>(x) * im + imagAt(x) * re);
}

/** y += (re + i im) x. */
export function addTo(y: i32, re: f64, im: f64, x: i32, n: i32): void {
  addMultiple(y, re, x, n);
  if (!gap) return;
  addMultiple(y, -im, x + gap, n);
  addMultiple(y + gap, re, x + gap, n);
  addMultiple(y + gap, im, x, n);
}

/** The two parts of xᴴ y. */
export function dotRe(x: i32, y: i32, n: i32): f64 {
  return dot(x, y, n) + (gap ? dot(x + gap, y + gap, n) : 0);
}

export function dotIm(x: i32, y: i32, n: i32): f64 {
  return gap ? dot(x, y + gap, n) - dot(x + gap, y, n) : 0;
}

/**
 * Turns x = (α, rest) into v, where I − τ·v·vᴴ is unitary and its adjoint takes x to (β, 0). β = ∓‖x‖ is signed against
 * α, τ = (β − α)/β and v = (1, rest/(α − β)). Returns β. The squares of x must not overflow.
 */
export function makeReflector(x: i32, n: i32): f64 {
  let rest = dotRe(x + 8, x + 8, n - 1);
  let unscale: f64 = 1;
  if (rest + dotRe(x, x, 1) < LEAST_SQUARE) {
    scale(x, RESCALE, 0, n);
    rest = dotRe(x + 8, x + 8, n - 1);
    unscale = 1 / RESCALE;
  }
  const re = load<f64>(x);
  const im = imagAt(x);
  let beta = re;
  if (rest === 0 && im === 0) {
    tauRe = tauIm = 0;
    clear(x, n);
  } else {
    const length = sqrt(rest + re * re + im * im);
    beta = re >= 0 ? -length : length;
    const lead = re - beta;
    const divisor = lead + im * (im / lead);
    tauRe = -lead / beta;
    tauIm = -im / beta;
    scale(x, 1 / divisor, -im / lead / divisor, n);
  }
  put(x, 1, 0);
  return beta * unscale;
}

/** Stores a reflector at `slot`, whose imaginary parts lie `plane` bytes on. */
export function saveReflector(slot: i32, plane: i32, x: i32, n: i32): void {
  memory.copy(slot, x, 8 * n);
  if (gap) memory.copy(slot + plane, x + gap, 8 * n);
  store<f64>(slot + plane, tauIm);
  store<f64>(slot, tauRe);
}

export function loadReflector(x: i32, slot: i32, plane: i32, n: i32): void {
  memory.copy(x, slot, 8 * n);
  if (gap) memory.copy(x + gap, slot + plane, 8 * n);
  tauRe = load<f64>(x);
  tauIm = imagAt(x);
  put(x, 1, 0);
}
