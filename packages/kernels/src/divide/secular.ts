// The secular equation f(λ) = 1 + Σ zⱼ² / (pⱼ − λ) = 0. Its roots are the eigenvalues of diag(p) + z·zᵀ: one between
// each two poles, and one above the last. The poles are pⱼ = dⱼ, or for singular values (`squared`) pⱼ = dⱼ².
//
// A root is kept as the nearer pole and an offset from it, so that each pⱼ − λ is known to nearly every digit.
// It is found by Li's middle way: the terms on either side of the root are modelled by a constant and their nearest
// pole, with the same value and slope, and the model's root comes from a quadratic. Signs of f keep a bracket.
//
// Gu and Eisenstat's ẑ is the vector for which the computed roots are exact, by Löwner's formula:
//   ẑⱼ² = (λⱼ − pⱼ) · Π_{i≠j} (λᵢ − pⱼ) / (pᵢ − pⱼ).
// The vectors ẑⱼ / (pⱼ − λ) are therefore orthogonal to rounding, however close the roots are.
import type { View } from '@tilewise/tiles';
import { ROUNDOFF } from './rotations.js';
import { divideTerms, gap, multiplyRatios, roomForTerms, scaleRun, SUMS, sumTerms } from './terms.js';

/** The columns of an equation's table: d, z, each root's nearer d and offset, ẑ, and the row of each term in a vector. */
const [POLE, WEIGHT, ORIGIN, OFFSET, EXACT, PLACE] = [0, 1, 2, 3, 4, 5];

/** f counts as zero at this share of the sum of its terms' sizes, which is about what rounding leaves. */
const RESIDUAL = 8 * ROUNDOFF;

/** The model is wrong by the square of the step over the offset. After so small a step, f need not be looked at. */
const LAST_STEP = 2 ** -27;

/** The root of c·x² − a·x + b that lies between the model's two poles, or else `beyond` them. */
function modelRoot(a: number, b: number, c: number, beyond: boolean): number {
  const root = Math.sqrt(Math.abs(a * a - 4 * b * c));
  if (beyond) return a >= 0 ? (a + root) / (2 * c) : (2 * b) / (a - root);
  return a <= 0 ? (a - root) / (2 * c) : (2 * b) / (a + root);
}

/** `terms` has each d and z². Puts root `i` in row `row` of `roots`. After `steps` steps of the middle way, only bisection is used. */
function findRoot(
  terms: Float64Array,
  k: number,
  i: number,
  roots: View,
  row: number,
  squared: boolean,
  steps: number,
): void {
  const beyond = i === k - 1;
  // The model's poles are this one and the next.
  const split = beyond ? i - 1 : i;
  let origin = terms[2 * i];
  let low = 0;
  let high = 0;
  if (beyond) for (let j = 0; j < k; j++) high += terms[2 * j + 1];
  else high = gap(terms[2 * i + 2], origin, squared);
  let x = k === 1 ? high : high / 2;
  // The last root may be as far out as ‖z‖² itself, and must lie inside the bracket.
  if (beyond) high *= 2;

  // Each turn narrows the bracket, and bisection ends when no number is left inside it.
  for (let step = 0; k > 1; step++) {
    // The far terms come first, since they tend to be the smaller.
    sumTerms(terms, 0, 2, split + 1, origin, x, squared);
    const below = SUMS[0];
    const slopeBelow = SUMS[1];
    sumTerms(terms, 2 * k - 2, -2, k - split - 1, origin, x, squared);
    const above = SUMS[0];
    const slopeAbove = SUMS[1];
    const f = 1 + below + above;
    if (Math.abs(f) <= RESIDUAL * (1 + Math.abs(below) + Math.abs(above))) break;
    if (step === 0 && f < 0 && !beyond) {
      origin = terms[2 * i + 2];
      x = -x;
      high = 0;
    }
    const leftPole = gap(terms[2 * split], origin, squared);
    const rightPole = gap(terms[2 * split + 2], origin, squared);
    const toLeft = leftPole - x;
    const toRight = rightPole - x;
    if (f < 0) low = x;
    else high = x;

    let next: number;
    if (step === 0) {
      // The first guess takes the two nearest terms as they are, and the others as constant.
      const left = terms[2 * split + 1];
      const right = terms[2 * split + 3];
      const c = f - left / toLeft - right / toRight;
      const a = c * (leftPole + rightPole) + left + right;
      next = modelRoot(a, left * rightPole + right * leftPole, c, beyond);
    } else {
      const a = (toLeft + toRight) * f - toLeft * toRight * (slopeBelow + slopeAbove);
      const c = f - toLeft * slopeBelow - toRight * slopeAbove;
      next = x + modelRoot(a, toLeft * toRight * f, c, beyond);
    }
    const trusted = step < steps && next > low && next < high;
    if (!trusted) next = (low + high) / 2;
    if (!(next > low && next < high)) break;
    const isLast = trusted && step > 0 && Math.abs(next - x) <= LAST_STEP * Math.abs(x);
    x = next;
    if (isLast) break;
  }
  roots.set(row, 0, origin);
  roots.set(row, 1, x);
}

/** Fills the rows of `roots` with the roots from `from` on. The d go strictly upwards, and no z is zero. */
export function secularRoots(table: View, roots: View, from: number, squared: boolean, steps: number): void {
  const k = table.rows;
  const terms = roomForTerms(2 * k);
  for (let j = 0; j < k; j++) {
    terms[2 * j] = table.get(j, POLE);
    terms[2 * j + 1] = table.get(j, WEIGHT) * table.get(j, WEIGHT);
  }
  for (let row = 0; row < roots.rows; row++) findRoot(terms, k, from + row, roots, row, squared, steps);
}

/** Fills a column with the entries of ẑ from `from` on. */
export function exactWeights(table: View, exact: View, from: number, squared: boolean): void {
  const k = table.rows;
  const terms = roomForTerms(3 * k);
  for (let i = 0; i < k; i++) {
    terms[3 * i] = table.get(i, POLE);
    terms[3 * i + 1] = table.get(i, ORIGIN);
    terms[3 * i + 2] = table.get(i, OFFSET);
  }
  for (let j = from; j < from + exact.rows; j++) {
    const pole = terms[3 * j];
    const own = terms[3 * j + 2] - gap(pole, terms[3 * j + 1], squared);
    const product =
      own * multiplyRatios(terms, 0, j, pole, squared) * multiplyRatios(terms, j + 1, k, pole, squared);
    exact.set(j - from, 0, table.get(j, WEIGHT) < 0 ? -Math.sqrt(product) : Math.sqrt(product));
  }
}

/**
 * Fills the columns of `vectors` with the unit vectors of the roots from `from` on: eigenvectors, or the singular
 * vectors on one `side`. A left one is the right one times d, but for a first entry of −1.
 */
export function secularVectors(table: View, vectors: View, from: number, side?: 'left' | 'right'): void {
  const out = vectors.store.data;
  const k = table.rows;
  const left = side === 'left';
  const terms = roomForTerms(2 * k);
  for (let j = 0; j < k; j++) {
    const at = 2 * (table.get(j, PLACE) | 0);
    terms[at] = table.get(j, POLE);
    terms[at + 1] = left ? terms[at] * table.get(j, EXACT) : table.get(j, EXACT);
  }
  const first = table.get(0, PLACE) | 0;
  for (let col = 0; col < vectors.cols; col++) {
    const at = vectors.index(0, col);
    const origin = table.get(from + col, ORIGIN);
    const squares = divideTerms(out, at, terms, k, origin, table.get(from + col, OFFSET), side !== undefined);
    if (left) out[at + first] = -1;
    scaleRun(out, at, k, 1 / Math.sqrt(left ? 1 + squares : squares));
  }
}
