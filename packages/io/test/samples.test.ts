import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readMatrix, readTable } from '../src/index.js';
import { refusal, toRows } from './fixtures.js';

const folder = process.env.TILEWISE_TEST_DATA;
const expected = folder ? JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) : {};
const cases = ['formats', 'matrices'].flatMap((group) =>
  Object.entries(expected[group] ?? {}).flatMap(([name, facts]) =>
    facts.members
      ? Object.entries(facts.members).map(([member, inner]) => [join(group, name), inner, member])
      : [[join(group, name), facts]],
  ),
);

it.skipIf(!folder)('finds the public samples', () => expect(cases.length).toBeGreaterThan(70));

it.each(cases)('reads %s', async (name, facts, member) => {
  const reading = readMatrix(join(folder, name), { member });
  if (facts.not_a_matrix) return expect(reading).rejects.toMatchObject(refusal('FORMAT', /not a matrix/));
  const matrix = await reading;
  const { rows, cols, data, imag, order } = matrix;
  const { shape, re, im, samples = [] } = facts;
  expect([rows, cols, matrix.vector ?? false]).toEqual([shape[0] ?? 1, shape[1] ?? 1, shape.length === 1]);
  if (re !== undefined) {
    const flat = (values) => values !== undefined && [values].flat(2).map(Number);
    expect([flat(toRows(matrix)), flat(imag && toRows(matrix, 'imag'))]).toEqual([flat(re), flat(im)]);
    return;
  }
  let squares = 0;
  for (let k = 0; k < data.length; k++) squares += data[k] ** 2 + (imag ? imag[k] ** 2 : 0);
  expect(Math.sqrt(squares) / facts.frobenius_norm).toBeCloseTo(1, 12);
  for (const sample of samples) {
    const [i, j] = sample.at;
    const k = order === 'column' ? j * rows + i : i * cols + j;
    expect([data[k], imag?.[k] ?? 0]).toEqual([sample.re, sample.im]);
  }
});

const tables = Object.entries(expected.tables ?? {});

it.skipIf(!folder)('finds the public tables', () => expect(tables.length).toBeGreaterThan(3));

it.each(tables)('reads the table %s', async (name, facts) => {
  const table = await readTable(join(folder, 'tables', name));
  const { rows, columns, notices } = table;
  expect([[rows, columns.length], notices]).toEqual([facts.shape, []]);
  expect(columns.map((c) => c.name)).toEqual(facts.columns);
  expect(columns.filter((c) => c.kind === 'text').map((c) => c.name)).toEqual(facts.text_columns);
  const missing = columns.filter((c) => c.missing > 0).map((c) => [c.name, c.missing]);
  expect(Object.fromEntries(missing)).toEqual(facts.missing);

  // The reference fit leaves its stated residual only if every value was read.
  const { response, predictors, coefficients, rows_used, residual_norm } = facts.fit;
  const x = predictors.map((predictor) => table.column(predictor).values);
  const residuals = [...table.column(response).values]
    .map((y, i) => x.reduce((rest, values, j) => rest - coefficients[j + 1] * values[i], y - coefficients[0]))
    .filter((residual) => !Number.isNaN(residual));
  expect(residuals).toHaveLength(rows_used);
  expect(Math.hypot(...residuals) / residual_norm).toBeCloseTo(1, 11);
});
