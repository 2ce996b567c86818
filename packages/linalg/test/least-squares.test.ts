import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { lstsq, lstsqSync, qr } from '../src/index.js';
import { backends, overwritten, relativeError, reported, settings } from './cases.js';

const near = (...values) => values.map((value) => expect.closeTo(value, 11));
const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));

/** A = U·D·Vᴴ with D = diag(1, 2, ..., rank, 0, ...), and V·D⁺·Uᴴ. A matrix of condition 1 is unitary. */
function withKnownInverse(rows, cols, rank, complex) {
  const [u, v] = [rows, cols].map((n, seed) =>
    t.conditioned({ rows: n, cols: n, condition: 1, complex, seed }),
  );
  const withDiagonal = (entry) =>
    t.product(
      t.product(u, t.fromRows(table(rows, cols, (i, j) => (i === j && i < rank ? entry(i) : 0)))),
      t.adjoint(v),
    );
  return { a: withDiagonal((i) => i + 1), pseudoinverse: t.adjoint(withDiagonal((i) => 1 / (i + 1))) };
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  // prettier-ignore
  it.each([
    [45, 19, 19], [19, 19, 19], [19, 45, 19],
    [45, 19, 11], [19, 19, 18], [19, 45, 11], [45, 19, 1], [19, 45, 1],
  ])('gives the shortest answer for %i x %i of rank %i', async (rows, cols, rank) => {
    const { a, pseudoinverse } = withKnownInverse(rows, cols, rank, complex);
    const b = t.random({ rows, cols: 21, complex: !complex || rank < 19, seed: 3 });
    const exact = t.product(pseudoinverse, b);
    const fitted = t.product(a, exact);
    const norms = Array.from({ length: b.cols }, (_, j) => {
      const gaps = (plane) => table(rows, 1, (i) => (b[plane]?.[i * b.cols + j] ?? 0) - (fitted[plane]?.[i * b.cols + j] ?? 0)).flat();
      return Math.hypot(...gaps('data'), ...gaps('imag'));
    });
    for (const more of [{}, { tile: 8, threads: 3, tree: 'fibonacci' }, { tile: 8, tileRows: 11, refine: true }]) {
      const options = { backend, ...more };
      const { result, warnings } = await reported((given) => lstsq(a, b, given), options);
      expect(result.rank).toBe(rank);
      expect(relativeError(result.x, exact)).toBeLessThan(1e-13);
      expect([...result.residualNorms, result.residualNorm]).toEqual(near(...norms, Math.hypot(...norms)));
      expect(warnings).toEqual(rank < 19 ? [expect.stringContaining(`rank is ${rank}`)] : []);
      const factor = await qr(a, { ...options, refine: undefined, onWarning() {} });
      expect(relativeError(await factor.solve(b), exact)).toBeLessThan(1e-13);
    }
  });

  it('refines an ill-conditioned fit with a large residual to the last digit', async () => {
    // The alternating binomials of order 8 are orthogonal to every polynomial of lower degree, and all is exact.
    const binomials = [1, -8, 28, -56, 70, -56, 28, -8, 1];
    const powers = table(30, 8, (i, j) => Number(BigInt(i + 5) ** BigInt(j)));
    const sums = powers.map((row, i) => [
      row.reduce((sum, value) => sum + value) + 1e6 * (binomials[i] ?? 0),
    ]);
    const [a, b] = [powers, sums].map((rows) =>
      t.fromRows(rows, complex ? rows.map((row) => row.map((v) => 2 * v)) : undefined),
    );
    const error = async (refine) =>
      t.maxDifference((await lstsq(a, b, { backend, tile: 5, refine })).x, new Float64Array(8).fill(1));
    expect(await error(false)).toBeGreaterThan(1e-9);
    expect(await error(true)).toBeLessThan(1e-14);
  });

  it('judges rank whatever the scale of each column', async () => {
    const a = t.random({ rows: 30, cols: 9, complex });
    const scales = t.fromRows(table(9, 9, (i, j) => (i === j ? 2 ** (100 * (j - 4)) : 0)));
    const exact = t.random({ rows: 9, cols: 1, seed: 2 });
    const fitting = (given) => lstsq(t.product(a, scales), t.product(a, exact), given);
    const { result, warnings } = await reported(fitting, { backend, tile: 4 });
    expect({ rank: result.rank, warnings }).toEqual({ rank: 9, warnings: [] });
    expect(relativeError(t.product(scales, result.x), exact)).toBeLessThan(1e-14);
  });

  it.each([2 ** -972, 2 ** 972])('fits at the scale %d as at 1', async (scale) => {
    const [a, b] = [7, 2].map((cols) => t.random({ rows: 30, cols, complex, seed: cols }));
    for (const refine of [false, true]) {
      const options = { backend, tile: 4, refine, standardErrors: true };
      const [plain, fit] = [
        lstsqSync(a, b, options),
        lstsqSync(t.scaled(a, scale), t.scaled(b, scale), options),
      ];
      expect(t.leastSquaresRatio(a, fit.x, b)).toBeLessThan(30);
      expect(fit.residualNorm / scale).toBeCloseTo(plain.residualNorm, 12);
      expect(relativeError(fit.standardErrors, plain.standardErrors)).toBeLessThan(1e-13);
    }
  });
});

describe.each(backends)('on %s', (backend) => {
  const options = { backend, onWarning() {} };

  it('sees a rank that rounding has blurred', async () => {
    // prettier-ignore
    const a = [[0.1, 0.2, 0.3], [0.4, 0.5, 0.9], [0.7, 0.1, 0.8], [0.3, 0.6, 0.9]];
    const { rank, x, standardErrors } = await lstsq(a, [1, 2, 3, 5], { ...options, standardErrors: true });
    expect([rank, standardErrors, ...x]).toEqual([
      2,
      undefined,
      ...near(0.547245530828, 2.024808464064, 2.572053994892),
    ]);
  });

  it('gives the shortest solution of a wide system', () => {
    // prettier-ignore
    expect([...lstsqSync([[1, 0, 1], [0, 1, 1]], [1, 1], options).x]).toEqual(near(1 / 3, 1 / 3, 2 / 3));
  });

  it('conjugates', async () => {
    const { x } = await lstsq([[1], [{ re: 0, im: 1 }]], [2, { re: 0, im: 2 }], options);
    expect(t.maxDifference(x, Float64Array.of(2))).toBeLessThan(1e-15);
  });

  it('gives the standard errors of a straight line', async () => {
    // By hand: the residual variance is 1.35, and the inverse of AᵀA has the diagonal 0.7, 0.2.
    const fit = await lstsq(
      table(4, 2, (i, j) => i ** j),
      [1, 3, 2, 5],
      { ...options, standardErrors: true },
    );
    expect([...fit.x, ...fit.standardErrors]).toEqual(
      near(1.1, 1.1, Math.sqrt(1.35 * 0.7), Math.sqrt(1.35 * 0.2)),
    );
  });

  it('lowers the rank for a wider tolerance', async () => {
    const [a, b] = [table(3, 2, (i, j) => 1 + 1e-8 * i * j), [1, 2, 4]];
    expect(lstsqSync(a, b, options).rank).toBe(2);
    expect(lstsqSync(a, b, { ...options, rankTolerance: 1e-6 }).rank).toBe(1);
  });

  // prettier-ignore
  it.each([[0, 3], [3, 0], [0, 0], [3, 2], [2, 3]])('answers zero for a zero matrix of %i x %i', async (rows, cols) => {
    const a = t.scaled(t.random({ rows, cols }), 0);
    const { x, rank, residualNorm } = await lstsq(a, new Float64Array(rows).fill(1), options);
    expect([rank, residualNorm, ...x]).toEqual([0, ...near(Math.sqrt(rows), ...new Float64Array(cols))]);
  });

  it('takes no right-hand sides, and refuses bad ones', async () => {
    const a = t.random({ rows: 5, cols: 3 });
    expect((await lstsq(a, t.random({ rows: 5, cols: 0 }), options)).x).toMatchObject({ rows: 3, cols: 0 });
    await expect(lstsq(a, [1, 2, 3], options)).rejects.toMatchObject({ code: 'SHAPE' });
    await expect(lstsq(a, [1, 2, NaN, 4, 5], options)).rejects.toMatchObject({ code: 'NOT_FINITE', row: 3 });
    const wide = overwritten(t.adjoint(a), (i, j) => i === 1 && j === 4, Infinity);
    await expect(lstsq(wide, [1, 2, 3], options)).rejects.toMatchObject({
      code: 'NOT_FINITE',
      row: 2,
      col: 5,
    });
  });
});

it('keeps the shortest answer clean when dependent columns are far longer than the rest', async () => {
  const xs = [1, 2, 3, 5, 8];
  const a = xs.map((x) => [1, 1.1e12 * x, 3.3e12 * x]);
  const { x, rank, residualNorm } = await lstsq(
    a,
    xs.map((x) => 1 + x),
    { onWarning() {} },
  );
  expect(rank).toBe(2);
  [1, 1 / 1.1e13, 3 / 1.1e13].forEach((exact, k) => expect(x[k] / exact).toBeCloseTo(1, 12));
  expect(residualNorm).toBeLessThan(1e-13);
});
