// Square matrices and measures that the tests of LU and of the general solve share.
import * as t from '@tilewise/testing';

export const ROUNDING = 2 ** -53;

/** A copy of `a` whose entry (i, j) is multiplied by `factor(i, j)`. */
export function weighted(a, factor) {
  const weigh = (plane) => plane.map((old, k) => old * factor(Math.floor(k / a.cols), k % a.cols));
  return { rows: a.rows, cols: a.cols, data: weigh(a.data), ...(a.imag && { imag: weigh(a.imag) }) };
}

export const tabulated = (n, entry) =>
  t.fromRows(Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j))));

/** Wilkinson's matrix: partial pivoting doubles its last column at every step. Its determinant is 2ⁿ⁻¹. */
export const growing = (n) => tabulated(n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0));

/** So many powers of ten from 1 to 10^`most`, in no order. Both ends are among them. */
export function powersOfTen(count, most, seed) {
  const { data } = t.random({ rows: count, cols: 1, seed });
  const [low, high] = [Math.min(...data), Math.max(...data)];
  return data.map((value) => 10 ** Math.round((most * (value - low)) / (high - low || 1)));
}

const sizes = ({ rows, cols, data, imag }) => ({
  rows,
  cols,
  data: data.map((value, k) => Math.hypot(value, imag?.[k] ?? 0)),
});

/** The largest entry of |B − A·X| / (|A|·|X| + |B|), as a fraction of its limit, max(n, 100)·ε. */
export function componentwiseRatio(a, x, b) {
  const [product, terms, given] = [t.product(a, x), t.product(sizes(a), sizes(x)), sizes(b)];
  const errors = product.data.map((value, k) => {
    const residual = Math.hypot(value - b.data[k], (product.imag?.[k] ?? 0) - (b.imag?.[k] ?? 0));
    return residual === 0 ? 0 : residual / (terms.data[k] + given.data[k]);
  });
  return errors.reduce((most, error) => Math.max(most, error), 0) / (Math.max(a.rows, 100) * ROUNDING);
}
