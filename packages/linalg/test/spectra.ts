import * as t from '@tilewise/testing';
import { expect } from 'vitest';
import { eigh, eigvalsh, svd, svdvals, testRatio } from '../src/index.js';

/** Above this order, the plain loops of the independent judge take too long, and the library's products judge. */
const LARGE = 450;

const orthogonality = (q) => (q.cols > LARGE ? testRatio.orthogonality(q) : t.orthogonalityRatio(q));
const residual = (a, u, values, v) =>
  u.cols > LARGE ? testRatio.svd(a, { u, values, v }) : t.spectralRatio(a, u, values, v);

/** Two lists of values of A agree to within the rounding that the ratios allow. */
export function expectValues(a, values, exact, label = '') {
  const size = exact.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(values.length, label).toBe(exact.length);
  expect(t.maxDifference(values, Float64Array.from(exact)), label).toBeLessThanOrEqual(
    30 * Math.max(a.rows, a.cols) * 2 ** -53 * size,
  );
}

export async function expectEigh(a, options = {}, what = '') {
  const label = `${what} ${a.rows} ${JSON.stringify(options)}`;
  const { values, vectors } = await eigh(a, options);
  expect([values.length, vectors.rows, vectors.cols], label).toEqual([a.rows, a.rows, a.rows]);
  expect(values, label).toEqual(values.toSorted());
  expect(await residual(a, vectors, values, vectors), label).toBeLessThan(30);
  expect(await orthogonality(vectors), label).toBeLessThan(30);
  expectValues(a, await eigvalsh(a, options), values, label);
  return { values, vectors };
}

export async function expectSvd(a, options = {}, what = '') {
  const label = `${what} ${a.rows} x ${a.cols} ${JSON.stringify(options)}`;
  const { u, values, v } = await svd(a, options);
  const short = Math.min(a.rows, a.cols);
  expect([u.rows, u.cols, values.length, v.rows, v.cols], label).toEqual([
    a.rows,
    short,
    short,
    a.cols,
    short,
  ]);
  expect(values, label).toEqual(values.map(Math.abs).sort().reverse());
  expect(await residual(a, u, values, v), label).toBeLessThan(30);
  expect(await orthogonality(u), label).toBeLessThan(30);
  expect(await orthogonality(v), label).toBeLessThan(30);
  expectValues(a, await svdvals(a, options), values, label);
  return { u, values, v };
}

const KINDS = {
  even: (k, n) => (k + 1) / n,
  graded: (k, n) => 1e-15 ** (k / n),
  clustered: (k) => 1 + k * 2 ** -50,
  'one large': (k) => (k ? 1e-13 : 1),
  'one small': (k) => (k ? 1 : 1e-13),
  repeated: (k) => 1 + (k % 3),
  'tight pairs': (k) => 1 + (k >> 1) + (k % 2) * 1e-12,
  'half zero': (k) => (k % 2) * k,
  zero: () => 0,
};

/** Lists of n numbers that are not negative, by name. */
export const spectra = (n) =>
  Object.entries(KINDS).map(([name, value]) => [
    name,
    Float64Array.from({ length: n }, (_, k) => value(k, n)),
  ]);

export const hermitian = (n, complex, seed = 1) =>
  t.hermitianPart(t.random({ rows: n, cols: n, complex, seed }));
