import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeMatrix } from '@tilewise/io';
import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { load, workspace } from './run.js';

const { path, json } = workspace();
const file = (...names) => join(t.testData, ...names);
const expected = () => JSON.parse(readFileSync(file('expected.json'), 'utf8'));

/** The fewest correct digits: of the relative error, or of the absolute one where the true value is 0. */
function digits(values, exact) {
  expect(values).toHaveLength(exact.length);
  return Math.min(...exact.map((value, k) => -Math.log10(Math.abs((values[k] - value) / (value || 1)))));
}

describe.skipIf(!t.testData)('public data', () => {
  it.each([
    ['well1033.mtx.gz', 'lstsq'],
    ['illc1033.mtx.gz', 'lstsq'],
    ['illc1850.mtx.gz', 'lstsq'],
    ['ash219.mtx', 'lstsq', (i) => i + 1],
    ['young1c.mtx', 'lstsq', () => 1],
    ['young1c.mtx', 'solve', () => 1],
  ])('%s matches the reference by %s', async (name, command, entry = undefined) => {
    const { shape, rhs, residual_norm, solution_norm } = expected().matrices[name];
    const [rows, cols] = shape;
    const [a, b] = [file('matrices', name), entry ? path('b.npy') : file('matrices', rhs)];
    if (entry) await writeMatrix(b, { rows, cols: 1, data: new Float64Array(rows).map((_, i) => entry(i)) });
    const summary = await json(command, a, b, '--check', '-o', 'x.npy');
    const x = await load(path('x.npy'));
    expect(summary).toMatchObject({ rows, cols, method: command === 'solve' ? 'lu' : 'qr', warnings: [] });
    expect(summary.testRatio).toBeLessThan(30);
    expect(Math.hypot(...x.data, ...(x.imag ?? [])) / solution_norm).toBeCloseTo(1, 10);
    expect(t.leastSquaresRatio(await load(a), x, await load(b))).toBeLessThan(30);
    if (command === 'lstsq')
      expect(summary).toMatchObject({ rank: cols, residualNorm: expect.closeTo(residual_norm, 10) });
  });

  it.each([
    ['winequality-red.csv', () => []],
    ['Advertising.csv', () => []],
    ['mpg.csv', () => ['--drop-missing']],
    ['penguins_raw.csv', (predictors) => ['--drop-missing', '--columns', predictors.join()]],
  ])('%s matches the reference fit', async (name, flags) => {
    const { response, predictors, rows_used, coefficients, residual_norm } = expected().tables[name].fit;
    const summary = await json('lstsq', file('tables', name), '--target', response, ...flags(predictors));
    expect(summary).toMatchObject({ rows: rows_used, names: ['(intercept)', ...predictors], warnings: [] });
    expect(
      digits([...summary.coefficients, summary.residualNorm], [...coefficients, residual_norm]),
    ).toBeGreaterThan(10);
  });

  it.each([
    ['Norris', '--degree=1'],
    ['Pontius', '--degree=2'],
    ['NoInt1', '--no-intercept'],
    ['NoInt2', '--no-intercept'],
    ['Filip', '--degree=10'],
    ['Longley', '--degree=1'],
    ...[1, 2, 3, 4, 5].map((k) => [`Wampler${k}`, '--degree=5']),
  ])("meets NIST's certified values for %s", async (name, model) => {
    const source = file('nist', `${name}.dat`);
    const text = readFileSync(source, 'utf8');
    const parameters = [...text.matchAll(/^ +B\d+ +(\S+) +(\S+)\s*$/gm)];
    const certified = (pattern) => [Number(pattern.exec(text)[1])];
    const fit = await json('lstsq', source, '--skip', '60', '--target', '1', model);
    expect(fit).toMatchObject({ rank: parameters.length, warnings: [] });
    const correct = {
      coefficients: digits(
        fit.coefficients,
        parameters.map((match) => Number(match[1])),
      ),
      errors: digits(
        fit.standardErrors,
        parameters.map((match) => Number(match[2])),
      ),
      deviation: digits([fit.residualStandardDeviation], certified(/Standard Deviation +([\d.]\S*)/)),
      // R² is 1 less a ratio, so its error is absolute: this counts decimal places.
      rSquared: -Math.log10(Math.abs(fit.rSquared - certified(/R-Squared +(\S+)/)[0])),
    };
    for (const [what, count] of Object.entries(correct)) expect(count, what).toBeGreaterThanOrEqual(12.5);
  });
});
