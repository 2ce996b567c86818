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

/** The columns of an equation's table: d, z, each root's nearer d and offset, ẑ, and the row of each term in a vector. */
const [POLE, WEIGHT, ORIGIN, OFFSET, EXACT, PLACE] = [0, 1, 2, 3, 4, 5];

/** f counts as zero at this share of the sum of its terms' sizes, which is about what rounding leaves. */
const RESIDUAL = 8 * ROUNDOFF;

/** The model is wrong by the square of the step over the offset. After so small a step, f need not be looked at. */
const LAST_STEP = 2 ** -27;

const gap = (a: number, b: number, squared: boolean): number => (squared ? (a - b) * (a + b) : a - b);

/** The root of c·x² − a·x + b that lies between the model's two poles, or else `beyond` them. */
function modelRoot(a: number, b: number, c: number, beyond: boolean): number {
  const root = Math.sqrt(Math.abs(a * a - 4 * b * c));
  if (beyond) return a >= 0 ? (a + root) / (2 * c) : (2 * b) / (a - root);
  return a <= 0 ? (a - root) / (2 * c) : (2 * b) / (a + root);
}

/** The poles as seen from the current origin. */
let shifted = new Float64Array(0);

function shiftPoles(data: Float64Array, d: number, k: number, origin: number, squared: boolean): void {
  const poles = shifted;
  const from = data[d + origin];
  for (let j = 0; j < k; j++) poles[j] = gap(data[d + j], from, squared);
}

/** Puts root `i` in row `row` of `roots`. After `steps` steps of the middle way, only bisection is used. */
function findRoot(table: View, i: number, roots: View, row: number, squared: boolean, steps: number): void {
  const { data } = table.store;
  const k = table.rows;
  const d = table.index(0, POLE);
  const z = table.index(0, WEIGHT);
  const poles = shifted;
  const beyond = i === k - 1;
  // The model's poles are this one and the next.
  const split = beyond ? i - 1 : i;
  let origin = i;
  shiftPoles(data, d, k, origin, squared);
  let low = 0;
  let high = 0;
  if (beyond) for (let j = 0; j < k; j++) high += data[z + j] * data[z + j];
  else high = poles[i + 1];
  let x = k === 1 ? high : high / 2;

  // Each turn narrows the bracket, and bisection ends when no number is left inside it.
  for (let step = 0; k > 1; step++) {
    let below = 0;
    let slopeBelow = 0;
    for (let j = 0; j <= split; j++) {
      const weight = data[z + j];
      const ratio = weight / (poles[j] - x);
      below += weight * ratio;
      slopeBelow += ratio * ratio;
    }
    let above = 0;
    let slopeAbove = 0;
    for (let j = k - 1; j > split; j--) {
      const weight = data[z + j];
      const ratio = weight / (poles[j] - x);
      above += weight * ratio;
      slopeAbove += ratio * ratio;
    }
    const f = 1 + below + above;
    if (Math.abs(f) <= RESIDUAL * (1 + Math.abs(below) + Math.abs(above))) break;
    const toLeft = poles[split] - x;
    const toRight = poles[split + 1] - x;
    if (step === 0 && f < 0 && !beyond) {
      shiftPoles(data, d, k, ++origin, squared);
      x = -x;
      high = 0;
    }
    if (f < 0) low = x;
    else high = x;

    let next: number;
    if (step === 0) {
      // The first guess takes the two nearest terms as they are, and the others as constant.
      const left = data[z + split] * data[z + split];
      const right = data[z + split + 1] * data[z + split + 1];
      const c = f - left / toLeft - right / toRight;
      const a = c * (poles[split] + poles[split + 1]) + left + right;
      next = modelRoot(a, left * poles[split + 1] + right * poles[split], c, beyond);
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
  roots.set(row, 0, data[d + origin]);
  roots.set(row, 1, x);
}

/** Fills the rows of `roots` with the roots from `from` on. The d go strictly upwards, and no z is zero. */
export function secularRoots(table: View, roots: View, from: number, squared: boolean, steps: number): void {
  if (shifted.length < table.rows) shifted = new Float64Array(2 * table.rows);
  for (let row = 0; row < roots.rows; row++) findRoot(table, from + row, roots, row, squared, steps);
}

/** Fills a column with the entries of ẑ from `from` on. */
export function exactWeights(table: View, exact: View, from: number, squared: boolean): void {
  const { data } = table.store;
  const k = table.rows;
  const d = table.index(0, POLE);
  const origins = table.index(0, ORIGIN);
  const offsets = table.index(0, OFFSET);
  for (let j = from; j < from + exact.rows; j++) {
    const pole = data[d + j];
    let product = 1;
    for (let i = 0; i < k; i++) {
      const toRoot = data[offsets + i] - gap(pole, data[origins + i], squared);
      product *= i === j ? toRoot : toRoot / gap(data[d + i], pole, squared);
    }
    exact.set(j - from, 0, table.get(j, WEIGHT) < 0 ? -Math.sqrt(product) : Math.sqrt(product));
  }
}

/**
 * Fills the columns of `vectors` with the unit vectors of the roots from `from` on: eigenvectors, or the singular
 * vectors on one `side`. A left one is the right one times d, but for a first entry of −1.
 */
export function secularVectors(table: View, vectors: View, from: number, side?: 'left' | 'right'): void {
  const { data } = table.store;
  const out = vectors.store.data;
  const k = table.rows;
  const d = table.index(0, POLE);
  const exact = table.index(0, EXACT);
  const places = table.index(0, PLACE);
  const squared = side !== undefined;
  const left = side === 'left';
  for (let col = 0; col < vectors.cols; col++) {
    const origin = table.get(from + col, ORIGIN);
    const offset = table.get(from + col, OFFSET);
    const at = vectors.index(0, col);
    let squares = left ? 1 : 0;
    if (left) out[at + data[places]] = -1;
    for (let j = left ? 1 : 0; j < k; j++) {
      const pole = data[d + j];
      const entry = (left ? pole * data[exact + j] : data[exact + j]) / (gap(pole, origin, squared) - offset);
      out[at + (data[places + j] | 0)] = entry;
      squares += entry * entry;
    }
    const scale = 1 / Math.sqrt(squares);
    for (let j = 0; j < k; j++) out[at + j] *= scale;
  }
}
