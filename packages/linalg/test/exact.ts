// Least squares and residuals in exact integer arithmetic, on arrays of rows. Complex problems are written as real
// ones of twice the size.
const SHIFT = 200;
const whole = (value) => BigInt(Math.round(value * 2 ** SHIFT));

function quotient(top, bottom) {
  const bits = (n) => (n < 0n ? -n : n).toString(2).length;
  const shift = 80 + bits(bottom) - bits(top);
  return Number((top << BigInt(shift)) / bottom) * 2 ** -shift;
}

export function realRows({ rows, cols, data, imag }, complex = !!imag) {
  const line = (plane, i, sign = 1) =>
    Array.from({ length: cols }, (_, j) => sign * (plane?.[i * cols + j] ?? 0));
  const each = (make) => Array.from({ length: rows }, (_, i) => make(i));
  if (!complex) return each((i) => line(data, i));
  return [
    ...each((i) => [...line(data, i), ...line(imag, i, -1)]),
    ...each((i) => [...line(imag, i), ...line(data, i)]),
  ];
}

export const realVector = (x) => (x.data ? [...x.data, ...(x.imag ?? [])] : [...x]);

/** The solution for independent columns, by Bareiss's elimination on the normal equations. */
export function exactFit(rows, b) {
  const n = rows[0].length;
  const lines = rows.map((row, i) => [...row, b[i]].map(whole));
  const m = Array.from({ length: n }, (_, j) =>
    lines[0].map((_, k) => lines.reduce((sum, line) => sum + line[j] * line[k], 0n)),
  );
  for (let k = 0, previous = 1n; k < n; previous = m[k][k], k++) {
    for (let i = 0; i < n; i++) {
      if (i !== k) m[i] = m[i].map((value, j) => (value * m[k][k] - m[i][k] * m[k][j]) / previous);
    }
  }
  return m.map((line, k) => quotient(line[n], line[k]));
}

/** The entries of b − A·x. */
export const exactResidual = (rows, x, b) =>
  rows.map((row, i) =>
    quotient(
      row.reduce((rest, value, j) => rest - whole(value) * whole(x[j]), whole(b[i]) << BigInt(SHIFT)),
      1n << BigInt(2 * SHIFT),
    ),
  );

/** The entries of |A|·|x| + |b|: rounding the input moves each residual by ε times as much. */
export const termSizes = (rows, x, b) =>
  rows.map((row, i) => row.reduce((sum, value, j) => sum + Math.abs(value * x[j]), Math.abs(b[i])));
