/** LAPACK's test ratios, taken along one random vector v so that they cost one pass. Under 30 is right. */
import { randomVector, type Matrix, type Output } from './problem.js';

const EPSILON = 2 ** -53;

type Entries = (i: number, j: number) => number;

function entries({ data, order }: Output, n: number): Entries {
  return order === 'column' ? (i, j) => data[j * n + i] : (i, j) => data[i * n + j];
}

function apply(a: Entries, v: Float64Array): Float64Array {
  return v.map((_, i) => {
    let sum = 0;
    for (let j = 0; j < v.length; j++) sum += a(i, j) * v[j];
    return sum;
  });
}

function length(v: Float64Array): number {
  return v.reduce((sum, value) => sum + Math.abs(value), 0);
}

/** The 1-norm of a symmetric matrix. */
function norm(a: Entries, n: number): number {
  const sums = apply((i, j) => Math.abs(a(i, j)), new Float64Array(n).fill(1));
  return sums.reduce((most, sum) => Math.max(most, sum), 0);
}

function distance(u: Float64Array, v: Float64Array): number {
  return length(u.map((value, i) => value - v[i]));
}

/** ‖L·Lᵀv − Av‖ / (n ‖A‖ ‖v‖ ε). */
export function probeCholesky(matrix: Matrix, output: Output): number {
  const n = matrix.rows;
  const [a, stored, v] = [entries(matrix, n), entries(output, n), randomVector(n, 2)];
  const l: Entries = output.lowerOnly ? (i, j) => (j > i ? 0 : stored(i, j)) : stored;
  const transposed = apply((i, j) => l(j, i), v);
  return distance(apply(l, transposed), apply(a, v)) / (n * norm(a, n) * length(v) * EPSILON);
}

/** ‖v − A·Xv‖ / (n ‖A‖ ‖X‖ ‖v‖ ε). */
export function probeInverse(matrix: Matrix, output: Output): number {
  const n = matrix.rows;
  const [a, stored, v] = [entries(matrix, n), entries(output, n), randomVector(n, 2)];
  const x: Entries = output.lowerOnly ? (i, j) => (j > i ? stored(j, i) : stored(i, j)) : stored;
  return distance(v, apply(a, apply(x, v))) / (n * norm(a, n) * norm(x, n) * length(v) * EPSILON);
}

/** ‖RᵀRv − AᵀAv‖₂ / (√m ‖A‖² ‖v‖₂ ε), in the Frobenius norm of A. RᵀR = AᵀA fixes R but for its signs. */
export function probeQr({ rows: m, cols: n, data }: Matrix, output: Output): number {
  const v = randomVector(n, 2);
  const stored = entries(output, output.order === 'column' ? m : n);
  const r: Entries = output.upperOnly ? (i, j) => (j < i ? 0 : stored(i, j)) : stored;
  const gap = apply((i, j) => r(j, i), apply(r, v));
  let squares = 0;
  for (let start = 0; start < m * n; start += n) {
    let dot = 0;
    for (let j = 0; j < n; j++) dot += data[start + j] * v[j];
    for (let j = 0; j < n; j++) {
      gap[j] -= data[start + j] * dot;
      squares += data[start + j] ** 2;
    }
  }
  return Math.hypot(...gap) / (Math.sqrt(m) * squares * Math.hypot(...v) * EPSILON);
}
