// The eigenvalues of a symmetric tridiagonal matrix, by the QR iteration without square roots of Pal, Walker and Kahan
// (Parlett, The Symmetric Eigenvalue Problem, 8.15). With the diagonal d, the squares b of the entries beside it and a
// shift σ, a sweep starts from γ = d₀ − σ and p = γ², and takes for each k
//
//   r = p + bₖ,   c = p / r,   s = bₖ / r,   γ′ = c·(dₖ₊₁ − σ) − s·γ,   dₖ = γ + dₖ₊₁ − γ′,   p′ = γ′² / c,
//
// where c and s are the squares of a rotation's cosine and sine, and the new bₖ₋₁ is r times the s before.
// Wilkinson's shift, the eigenvalue of the last 2 x 2 block nearer to its corner, drives the last b to zero cubically.
import { bisect } from './bisection.js';

const ROUNDING_SQUARED = 2 ** -106;

/** Beside a norm of 1, a square under this counts as zero, so that none comes near to underflow. */
const FLOOR = 2 ** -300;

function sweep(d: Float64Array, b: Float64Array, start: number, end: number, shift: number): void {
  let gamma = d[start] - shift;
  let p = gamma * gamma;
  let c = 1;
  let s = 0;
  for (let k = start; k < end; k++) {
    const square = b[k];
    const next = d[k + 1];
    const r = p + square;
    if (k > start) b[k - 1] = s * r;
    const cosineBefore = c;
    c = p / r;
    s = square / r;
    const turned = c * (next - shift) - s * gamma;
    d[k] = gamma + (next - turned);
    gamma = turned;
    // Dividing r by p does not wait for c, which shortens the chain of operations by a division.
    p = p > FLOOR * FLOOR ? gamma * (r / p) * gamma : cosineBefore * square;
  }
  b[end - 1] = s * p;
  d[end] = gamma + shift;
}

export function reverse(values: Float64Array, from: number, to: number): void {
  for (; from < to; from++, to--) {
    const value = values[from];
    values[from] = values[to];
    values[to] = value;
  }
}

/** Overwrites d with the eigenvalues in any order, and spoils b. The norm is about 1. */
export function tridiagonalValues(d: Float64Array, b: Float64Array, mostSweeps: number): void {
  let turnedAt = d.length;
  for (let end = d.length - 1, sweeps = 0; end > 0;) {
    let start = end;
    while (start > 0 && b[start - 1] > FLOOR + ROUNDING_SQUARED * Math.abs(d[start - 1] * d[start])) start--;
    if (start > 0) b[start - 1] = 0;
    if (start === end) {
      end--;
      continue;
    }
    if (sweeps++ >= mostSweeps) return d.set(bisect(d.subarray(0, end + 1), b.subarray(0, end), 0));
    // A graded block converges sooner, and keeps its small values better, with its small end last.
    if (start < turnedAt && Math.abs(d[start]) < Math.abs(d[end])) {
      reverse(d, start, end);
      reverse(b, start, end - 1);
    }
    turnedAt = Math.min(turnedAt, start);
    const half = (d[end - 1] - d[end]) / 2;
    const step = b[end - 1] / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + b[end - 1]));
    if (start < end - 1) sweep(d, b, start, end, d[end] - step);
    else {
      d[start] += step;
      d[end] -= step;
      end -= 2;
    }
  }
}
