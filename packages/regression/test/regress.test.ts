import { describe, expect, it } from 'vitest';
import { incrementalRegression, regress } from '../src/index.js';

const quiet = { onReport() {} };
const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

async function inBatches(records, model, size = 2) {
  const regression = incrementalRegression(model, quiet);
  for (let from = 0; from < records.length; from += size)
    await regression.add(records.slice(from, from + size));
  return regression.fit();
}

// By hand: y = 1.1 + 1.1x, with a residual sum of squares of 2.7 out of 8.75.
const line = [1, 3, 2, 5].map((y, x) => ({ x, y }));

describe.each([
  ['whole', (records, model) => regress(records, model, quiet)],
  ['in batches', inBatches],
])('a table fitted %s', (_, fit) => {
  it('has the statistics of a line worked by hand', async () => {
    const found = await fit(line, { target: 'y' });
    const t = 1.1 / Math.sqrt(1.35 / 5);
    // With two degrees of freedom the t distribution has a closed form.
    const p = 1 - t / Math.sqrt(2 + t * t);
    expect([...found.coefficients, found.tValues[1], found.pValues[1]]).toEqual(near([1.1, 1.1, t, p], 13));
    expect([found.adjustedRSquared, found.fStatistic, found.fPValue]).toEqual(
      near([1 - 1.35 / (8.75 / 3), t * t, p], 13),
    );
  });

  it.each([1e-200, 1e200])('has the same tests with a target in units of %d', async (unit) => {
    const model = { target: 'y', degree: 2 };
    const plain = await fit(line, model);
    const scaled = await fit(
      line.map(({ x, y }) => ({ x, y: y * unit })),
      model,
    );
    expect([...scaled.tValues, scaled.fStatistic]).toEqual(near([...plain.tValues, plain.fStatistic]));
  });

  it('counts a weight as so many copies, and a row of weight 0 not at all', async () => {
    const weighted = [...line.map((row, i) => ({ ...row, w: i === 1 ? 2 : 1 })), { x: 9, y: -9, w: 0 }];
    const found = await fit(weighted, { target: 'y', weights: 'w' });
    const copied = await fit([...line, line[1]], { target: 'y' });
    expect([...found.coefficients, found.rSquared]).toEqual(near([...copied.coefficients, copied.rSquared]));
    expect(found).toMatchObject({ rows: 4, degreesOfFreedom: 2 });
  });

  it('fits and predicts a parabola in timestamps', async () => {
    const start = 1_750_000_000;
    const records = Array.from({ length: 11 }, (_, k) => ({ t: start + 10 * k, y: (k - 5) ** 2 }));
    const found = await fit(records, { target: 'y', degree: 2 });
    const exact = [(start + 50) ** 2 / 100, -(start + 50) / 50, 0.01];
    expect([...found.coefficients.map((value, k) => value / exact[k]), found.rSquared]).toEqual(
      near([1, 1, 1, 1], 12),
    );
    expect([...found.predict({ t: [start + 55, start + 200] })]).toEqual(near([0.25, 225]));
  });

  it('fits powers through the origin', async () => {
    const records = [3, 4, 6, 9, 10].map((x) => ({ x, y: 2 * x - x ** 2 + 0.5 * x ** 3 }));
    const found = await fit(records, { target: 'y', degree: 3, intercept: false });
    expect([...found.coefficients]).toEqual(near([2, -1, 0.5]));
  });

  it('puts a ridge on the reported coefficients, but not the intercept', async () => {
    const records = [4, 1, 5, 9, 2, 6].map((y, k) => ({ x: 10 + k, y }));
    const {
      coefficients: c,
      residualNorm,
      tValues,
    } = await fit(records, { target: 'y', degree: 2, ridge: 3 });
    const residuals = records.map(({ x, y }) => y - c[0] - c[1] * x - c[2] * x * x);
    const slopes = [0, 1, 2].map((k) => records.reduce((sum, { x }, i) => sum + x ** k * residuals[i], 0));
    expect([...slopes, residualNorm]).toEqual(near([0, 3 * c[1], 3 * c[2], Math.hypot(...residuals)], 9));
    expect([...tValues]).toEqual([NaN, NaN, NaN]);
  });

  it('sorts levels as numbers, wherever they first appear and however they are spelt', async () => {
    const records = [
      ['10', 4],
      ['10', 6],
      ['30', 9],
      ['10.0', 5],
      [9, 1],
      [9, 3],
    ].map(([g, y]) => ({ g, y }));
    const found = await fit(records, { target: 'y', categorical: ['g'] });
    expect(found.names).toEqual(['(intercept)', 'g=10', 'g=30']);
    expect([...found.coefficients, found.standardErrors[0]]).toEqual(near([2, 3, 7, Math.sqrt(4 / 3 / 2)]));
    expect(() => found.predict([{ g: 11 }])).toThrow(/Row 1, column "g": .*no level "11"/);
    const means = await fit(records, { target: 'y', categorical: ['g'], intercept: false });
    expect([...means.coefficients]).toEqual(near([2, 5, 9]));
  });

  it('drops rows that lack a value, and predicts NaN for them', async () => {
    const found = await fit([...line, { y: 7 }], { target: 'y', dropMissing: true });
    expect(found).toMatchObject({ rows: 4, droppedRows: 1 });
    expect([...found.predict([{ x: 1 }, { x: null }])]).toEqual([expect.closeTo(2.2, 12), NaN]);
  });

  it.each([
    [line, { target: 'z' }, /no column "z"/],
    [line, { target: 'y', weight: 'x' }, /no field "weight"/],
    [line, { target: 'y', degree: 1.5 }, /degree must be/],
    [line, { target: 'y', predictors: ['y'] }, /is the target/],
    [[], { target: 'y' }, /no rows/],
    [[{ x: 'red', y: 1 }], { target: 'y' }, /"red" is not a number.*categorical/],
    [[{ x: null, y: 1 }], { target: 'y' }, /missing/],
    [[{ x: Infinity, y: 1 }], { target: 'y' }, /infinite/],
    [[{ x: -1, y: 1 }], { target: 'y', weights: 'x' }, /negative/],
    [[{ x: 0, y: 1 }], { target: 'y', weights: 'x' }, /weight above 0/],
  ])('refuses %j with %j', async (records, model, message) => {
    await expect(fit(records, model)).rejects.toThrow(message);
  });
});

it('takes columns, if they are equally long', async () => {
  const found = await regress({ x: Int8Array.of(0, 1, 2, 3), y: [1, 3, 2, 5] }, { target: 'y' });
  expect([...found.coefficients]).toEqual(near([1.1, 1.1]));
  await expect(regress({ x: [1], y: [1, 2] }, { target: 'y' })).rejects.toMatchObject({ code: 'SHAPE' });
});

it('gives the shortest plain coefficients where powers are dependent', async () => {
  const found = await regress({ x: [0, 0, 1, 1], y: [1, 1, 5, 5] }, { target: 'y', degree: 2 }, quiet);
  expect([...found.coefficients]).toEqual(near([1, 2, 2]));
});

it('forgets a batch that it refused, and refuses calls that overlap', async () => {
  const regression = incrementalRegression({ target: 'y', categorical: ['g'] });
  await regression.add({ g: ['b', 'c', 'c'], y: [1, 2, 4] });
  await expect(regression.add({ g: ['a', 'b'], y: [1, NaN] })).rejects.toThrow(/Row 2/);
  const pending = regression.fit();
  await expect(regression.fit()).rejects.toThrow(/Await/);
  expect([...(await pending).coefficients]).toEqual(near([1, 2]));
});
