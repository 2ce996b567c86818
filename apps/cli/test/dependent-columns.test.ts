import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { workspace } from './run.js';

const { json } = workspace();
const fit = (name) =>
  json('lstsq', fileURLToPath(new URL(`fixtures/${name}.csv`, import.meta.url)), '--target', 'y');

it('fits a line through one time in two units', async () => {
  const { residualNorm, rSquared, rank } = await fit('seconds-and-ms');
  expect(residualNorm).toBeLessThan(1e-6);
  expect([rank, rSquared]).toEqual([2, expect.closeTo(1, 12)]);
});

it.each([
  ['seconds-and-ms-noisy', 0.66708005],
  ['dummies-and-gdp', 0.65366381],
])('reaches the least residual of %s', async (name, least) => {
  const { residualNorm, rSquared } = await fit(name);
  expect(residualNorm).toBeCloseTo(least, 8);
  expect(rSquared).toBeGreaterThan(0.9);
});
