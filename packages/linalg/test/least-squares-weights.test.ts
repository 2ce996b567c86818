import * as t from '@tilewise/testing';
import { describe, expect, test } from 'vitest';
import { incrementalLstsq, inverseSync, lstsq, lstsqSync, solveSync } from '../src/index.js';
import { relativeError, settings } from './cases.js';

const planes = (a, change, rows = a.rows) => ({
  rows,
  cols: a.cols,
  data: change(a.data),
  ...(a.imag && { imag: change(a.imag) }),
});
const rowsOf = (a, from, end) =>
  planes(a, (x) => x.slice(from * a.cols, end * a.cols), Math.min(end, a.rows) - from);
const byRow = (a, factors) => planes(a, (x) => x.map((value, k) => value * factors[Math.floor(k / a.cols)]));
const sum = (values) => values.reduce((x, y) => x + y, 0);
const quiet = { onWarning: () => undefined };

/** By the normal equations, which are accurate enough on random numbers. */
function reference(a, b, weights, ridge) {
  const weighted = t.adjoint(byRow(a, weights));
  const normal = t.product(weighted, a);
  for (let j = 0; j < a.cols; j++) normal.data[j * a.cols + j] += ridge[j] ?? ridge;
  const x = solveSync(normal, t.product(weighted, b), { method: 'lu' });
  const fitted = t.product(a, x);
  const squares = weights.map(
    (w, i) => w * ((b.data[i] - fitted.data[i]) ** 2 + (b.imag ? (b.imag[i] - fitted.imag[i]) ** 2 : 0)),
  );
  return { x, residualNorm: Math.sqrt(sum(squares)), normal };
}

async function inBatches(a, b, size, options = {}, weights?) {
  const fit = incrementalLstsq(options);
  for (let i = 0; i < a.rows; i += size)
    await fit.add(rowsOf(a, i, i + size), rowsOf(b, i, i + size), { weights: weights?.slice(i, i + size) });
  return fit;
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const problem = (rows, cols, width = 1) => [
    t.random({ rows, cols, complex }),
    t.random({ rows, cols: width, complex, seed: 2 }),
    Array.from({ length: rows }, (_, i) => (i % 5) / 2),
  ];

  test('weights of 0 leave the degrees of freedom', async () => {
    const [a, b, weights] = problem(50, 6);
    const exact = reference(a, b, weights, 0);
    const fit = await lstsq(a, b, { backend, weights, covariance: true, standardErrors: true });
    expect(relativeError(fit.x, exact.x)).toBeLessThan(1e-14);
    expect(fit.residualNorm).toBeCloseTo(exact.residualNorm, 12);
    const covariance = t.scaled(
      inverseSync(exact.normal, { method: 'lu' }),
      exact.residualNorm ** 2 / (40 - 6),
    );
    expect(relativeError(fit.covariance, covariance)).toBeLessThan(1e-14);
    expect(fit.standardErrors.data[2]).toBeCloseTo(Math.sqrt(covariance.data[14]), 14);
  });

  test.each([
    [50, 6, 3],
    [6, 6, 0.5],
    [8, 40, 2],
    [8, 40, Array.from({ length: 40 }, (_, j) => j)],
    [50, 3, [0, 1, 9]],
  ])('a ridge on %i x %i is no part of the residual', async (rows, cols, ridge) => {
    const [a, b, weights] = problem(rows, cols);
    const exact = reference(a, b, weights, ridge);
    for (const fit of [
      await lstsq(a, b, { backend, weights, ridge }),
      await (await inBatches(a, b, 4, { backend, ridge }, weights)).solve(),
    ]) {
      expect(relativeError(fit.x, exact.x)).toBeLessThan(1e-13);
      expect([fit.residualNorm, fit.rank]).toEqual([expect.closeTo(exact.residualNorm, 12), cols]);
    }
  });

  test.each([
    [5000, 9, 1],
    [5000, 9, 777],
    [5000, 9, 5000],
    [700, 130, 50],
    [5, 9, 2],
  ])('%i x %i in batches of %i is as a whole', async (rows, cols, size) => {
    const [a, b, weights] = problem(rows, cols, 2);
    const whole = await lstsq(a, b, { backend, weights, standardErrors: true });
    const growing = await inBatches(a, b, size, { backend }, weights);
    const fit = await growing.solve({ standardErrors: true });
    expect([fit.rank, growing.rows]).toEqual([whole.rank, rows * 0.8]);
    expect(relativeError(fit.x, whole.x)).toBeLessThan(1e-13);
    expect(t.maxDifference(fit.residualNorms, whole.residualNorms)).toBeLessThan(1e-11);
    if (rows > cols) expect(relativeError(fit.standardErrors, whole.standardErrors)).toBeLessThan(1e-13);
  });

  test('batches have the rank of the whole, however low', async () => {
    const [[left, b], [right]] = [problem(6000, 2), problem(2, 9)];
    const a = t.product(left, right);
    const [whole, fit] = [
      await lstsq(a, b, { backend, ...quiet }),
      await (await inBatches(a, b, 500, { backend, ...quiet })).solve(),
    ];
    expect([fit.rank, fit.residualNorm]).toEqual([2, expect.closeTo(whole.residualNorm, 10)]);
    expect(relativeError(fit.x, whole.x)).toBeLessThan(1e-12);
  });

  test.each([0, 2500, 5998])('heavy rows at %i cost batches no digits', async (at) => {
    const [a, b] = problem(6000, 7);
    const weights = Array.from({ length: 6000 }, (_, i) => (i === at || i === at + 1 ? 1e20 : 1));
    const whole = await lstsq(a, b, { backend, weights, refine: true, ...quiet });
    for (const size of [1, 2500]) {
      const fit = await (await inBatches(a, b, size, { backend, ...quiet }, weights)).solve();
      expect([fit.rank, relativeError(fit.x, whole.x) < 1e-12]).toEqual([7, true]);
    }
  });
});

test('bad weights and ridges are refused by their place', () => {
  const [a, b] = [
    [[1], [2]],
    [1, 2],
  ];
  expect(() => lstsqSync(a, b, { weights: [1, -1] })).toThrow(/-1 for row 2/);
  expect(() => lstsqSync(a, b, { weights: [NaN, 1] })).toThrow(/NaN for row 1/);
  expect(() => lstsqSync(a, b, { weights: [1] })).toThrow(/2 real numbers/);
  expect(() => lstsqSync(a, b, { ridge: -1 })).toThrow(/ridge must be/);
  expect(() =>
    lstsqSync(
      a,
      [
        [1, 1],
        [2, 2],
      ],
      { covariance: true },
    ),
  ).toThrow(/one right-hand side/);
  expect([...lstsqSync(a, b, { weights: [0, 0] }).x]).toEqual([0]);
});

test('a refused batch loses nothing, and a fit may grow after it is solved', async () => {
  const fit = incrementalLstsq();
  expect(() => fit.solveSync()).toThrow(/nothing to fit/);
  fit.addSync([], []);
  fit.addSync([[1], [1]], [1, 3]);
  await expect(fit.add([[NaN]], [1])).rejects.toMatchObject({ code: 'NOT_FINITE' });
  await expect(fit.add([[1, 2]], [1])).rejects.toMatchObject({ code: 'SHAPE' });
  expect((await fit.solve()).x[0]).toBeCloseTo(2, 14);
  await fit.add([[1]], [8]);
  expect([fit.solveSync().x[0], fit.rows]).toEqual([expect.closeTo(4, 14), 3]);
});

test('batches that are not awaited are read at once, and taken in order', async () => {
  const [a, b] = [t.random({ rows: 60000, cols: 30 }), t.random({ rows: 60000, cols: 1, seed: 2 })];
  const [left, right] = [rowsOf(a, 0, 20000), new Float64Array(20000)];
  const fit = incrementalLstsq({ threads: 2 });
  for (let i = 0; i < a.rows; i += 20000) {
    left.data.set(rowsOf(a, i, i + 20000).data);
    right.set(b.data.subarray(i, i + 20000));
    void fit.add(left, right);
  }
  expect(() => fit.solveSync()).toThrow(/Await/);
  expect(relativeError((await fit.solve()).x, lstsqSync(a, b.data).x)).toBeLessThan(1e-13);
});

test('a whole batch of heavy rows is noticed after one that ends in zeros', async () => {
  const [light, b] = [t.random({ rows: 5000, cols: 4 }), t.random({ rows: 5000, cols: 1, seed: 2 }).data];
  light.data.fill(0, 4 * 4990);
  // They say that the first two coefficients add up to 0, and nothing else.
  const heavy = { rows: 5000, cols: 4, data: light.data.map((_, k) => (k % 4 < 2 ? 2 ** 26 : 0)) };
  const fit = incrementalLstsq(quiet);
  await fit.add(light, b);
  await fit.add(heavy, new Float64Array(5000));
  const rows = Array.from(b, (_, i) => light.data.subarray(4 * i, 4 * i + 4));
  const [p, q, r] = lstsqSync(
    rows.map(([w, x, y, z]) => [w - x, y, z]),
    b,
  ).x;
  expect(relativeError((await fit.solve()).x, Float64Array.of(p, -p, q, r))).toBeLessThan(1e-11);
});
