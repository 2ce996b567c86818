/** Test ratios like LAPACK's, taken along one random vector v so that they cost a few passes. Under 30 is right. */
import { adjointTimes, times, type Stored, type Vector } from './matrix-vector.js';
import { randomVector, type Matrix, type Output } from './problem.js';

const EPSILON = 2 ** -53;

const direction = (n: number): Vector => ({ re: randomVector(n, 2) });

function squares(values: Float64Array = new Float64Array()): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] * values[k];
  return sum;
}

const length = ({ re, im }: Vector): number => Math.sqrt(squares(re) + squares(im));

const inputNorms = new WeakMap<Matrix, number>();

/** The Frobenius norm of an input, which never changes. */
function norm(a: Matrix): number {
  if (!inputNorms.has(a)) inputNorms.set(a, length({ re: a.data, im: a.imag }));
  return inputNorms.get(a)!;
}

function distance(u: Vector, v: Vector): number {
  const re = u.re.map((value, i) => value - v.re[i]);
  return length({ re, im: re.map((_, i) => (u.im?.[i] ?? 0) - (v.im?.[i] ?? 0)) });
}

/** ‖L·Lᴴv − Av‖ / (√n ‖A‖ ‖v‖ ε). */
export function probeCholesky(a: Matrix, output: Output): number {
  const n = a.rows;
  const [l, v] = [{ ...output, rows: n, cols: n }, direction(n)];
  return distance(times(l, adjointTimes(l, v)), times(a, v)) / (Math.sqrt(n) * norm(a) * length(v) * EPSILON);
}

/** X·v, where X is real and symmetric and one triangle is stored: L·v + Lᵀv counts the diagonal twice. */
function symmetricTimes(x: Stored, v: Vector): Vector {
  const [lower, upper] = [times(x, v).re, adjointTimes(x, v).re];
  return { re: lower.map((value, i) => value + upper[i] - x.data[i * (x.rows + 1)] * v.re[i]) };
}

/** ‖b − Ax‖ / (√n ‖A‖ ‖x‖ ε). */
function residual(a: Matrix, x: Vector, b: Vector): number {
  return distance(b, times(a, x)) / (Math.sqrt(a.rows) * norm(a) * length(x) * EPSILON);
}

/** How well Xv solves A·x = v. */
export function probeInverse(a: Matrix, output: Output): number {
  const [x, v] = [{ ...output, rows: a.rows, cols: a.rows }, direction(a.rows)];
  return residual(a, (output.lowerOnly ? symmetricTimes : times)(x, v), v);
}

/** For one real right-hand side. */
export function probeSolve(a: Matrix, b: Matrix, output: Output): number {
  return residual(a, { re: output.data }, { re: b.data });
}

/** ‖RᴴRv − AᴴAv‖ / (√m ‖A‖² ‖v‖ ε). RᴴR = AᴴA fixes R but for its signs. */
export function probeQr(a: Matrix, output: Output): number {
  const v = direction(a.cols);
  // LAPACK leaves R at the top of the whole array.
  const r = { ...output, rows: output.order === 'column' ? a.rows : a.cols, cols: a.cols };
  const gap = distance(adjointTimes(r, times(r, v)), adjointTimes(a, times(a, v)));
  return gap / (Math.sqrt(a.rows) * norm(a) ** 2 * length(v) * EPSILON);
}

/** ‖Cv − A·Bv‖ / (‖A‖ ‖B‖ ‖v‖ ε). */
export function probeMultiply(a: Matrix, b: Matrix, output: Output): number {
  const [c, v] = [{ ...output, rows: a.rows, cols: b.cols }, direction(b.cols)];
  return distance(times(c, v), times(a, times(b, v))) / (norm(a) * norm(b) * length(v) * EPSILON);
}
