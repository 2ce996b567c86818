/**
 * LAPACK's test ratios, in 1-norms with ε = 2⁻⁵³. A right answer scores under 30. An answer that holds
 * a NaN or an infinity scores Infinity, so that it fails whichever way the comparison is written.
 */
import { adjoint, columnNorms, difference, norm1, product, scaled } from './arithmetic.js';
import { asMatrix, identity, type Columns, type Matrix } from './matrix.js';

const EPSILON = 2 ** -53;

/** residual / (scale · ε), where an exact answer scores 0 even if the scale is 0. */
function ratio(residual: number, scale: number): number {
  const value = residual === 0 ? 0 : residual / scale / EPSILON;
  return Number.isFinite(value) && Number.isFinite(scale) ? value : Infinity;
}

/** The power of four that brings the norm near 1. It and its square root scale without rounding. */
function unit(a: Matrix): number {
  const exponent = Math.round(Math.log2(norm1(a)) / 2);
  return Number.isFinite(exponent) ? 4 ** -Math.max(exponent, -511) : 1;
}

/** ‖LLᴴ − A‖ / (n ‖A‖ ε). Anything above the diagonal of L counts against it. */
export function choleskyRatio(a: Matrix, l: Matrix): number {
  const isAbove = (value: number, k: number): boolean => value !== 0 && k % l.cols > Math.floor(k / l.cols);
  if (l.data.some(isAbove) || l.imag?.some(isAbove)) return Infinity;
  const scale = unit(a);
  const [a1, l1] = [scaled(a, scale), scaled(l, Math.sqrt(scale))];
  return ratio(norm1(difference(product(l1, adjoint(l1)), a1)), a.rows * norm1(a1));
}

/** ‖b − Ax‖ / (‖A‖ ‖x‖ ε), for the worst column. */
export function solveRatio(a: Matrix, x: Columns, b: Columns): number {
  const residuals = columnNorms(difference(asMatrix(b), product(a, x)));
  const sizes = columnNorms(asMatrix(x));
  const norm = norm1(a);
  return residuals.reduce((worst, residual, j) => Math.max(worst, ratio(residual, norm * sizes[j])), 0);
}

/** ‖I − A·X‖ / (n ‖A‖ ‖X‖ ε). */
export function inverseRatio(a: Matrix, x: Matrix): number {
  const scale = unit(a);
  const [a1, x1] = [scaled(a, scale), scaled(x, 1 / scale)];
  return ratio(norm1(difference(identity(a.rows), product(a1, x1))), a.rows * norm1(a1) * norm1(x1));
}

/** ‖R − QᴴA‖ / (m ‖A‖ ε). R has as many rows as Q has columns. */
export function qrRatio(a: Matrix, q: Matrix, r: Matrix): number {
  const scale = unit(a);
  const a1 = scaled(a, scale);
  return ratio(norm1(difference(scaled(r, scale), product(adjoint(q), a1))), a.rows * norm1(a1));
}

/** ‖I − QᴴQ‖ / (m ε). */
export function orthogonalityRatio(q: Matrix): number {
  return ratio(norm1(difference(identity(q.cols), product(adjoint(q), q))), q.rows);
}

/** ‖rᴴA‖ / (‖A‖ ‖B‖ max(m, n, right-hand sides) ε), where r = B − A·X. */
export function leastSquaresRatio(a: Matrix, x: Columns, columns: Columns): number {
  const b = asMatrix(columns);
  const scale = unit(b);
  const a1 = scaled(a, unit(a));
  const r1 = scaled(difference(b, product(a, x)), scale);
  const size = Math.max(a.rows, a.cols, b.cols);
  return ratio(norm1(product(adjoint(r1), a1)), norm1(a1) * (norm1(b) * scale) * size);
}

/** ‖A − U·diag(values)·Vᴴ‖ / (max(m, n) ‖A‖ ε). For eigenvectors, U is V. */
export function spectralRatio(a: Matrix, u: Matrix, values: Float64Array, v: Matrix): number {
  const scale = unit(a);
  const a1 = scaled(a, scale);
  const weigh = (plane: Float64Array): Float64Array => plane.map((x, k) => x * (scale * values[k % u.cols]));
  const left = { rows: u.rows, cols: u.cols, data: weigh(u.data), ...(u.imag && { imag: weigh(u.imag) }) };
  return ratio(norm1(difference(a1, product(left, adjoint(v)))), Math.max(a.rows, a.cols) * norm1(a1));
}
