import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySync, inverse, solve, TilewiseError } from '../src/index.js';
import { backends, overwritten } from './cases.js';

const twoByTwo = (p, q, r, s) => [
  [p, q],
  [r, s],
];

describe.each(backends)('on %s', (backend) => {
  it('factors a 0 x 0 matrix', async () => {
    const factor = await cholesky([], { backend, threads: 2 });
    expect(await factor.lower()).toMatchObject({ rows: 0, cols: 0, data: new Float64Array() });
    expect(factor.logDeterminant).toBe(0);
  });

  it('solves for no right-hand sides', async () => {
    const x = await solve(t.minMatrix(3), t.random({ rows: 3, cols: 0 }), { backend });
    expect(x).toMatchObject({ rows: 3, cols: 0 });
  });

  it.each([NaN, Infinity, -Infinity])('says where %d is, and the next call is clean', async (value) => {
    const error = await cholesky(twoByTwo(4, 2, 2, value), { backend }).catch((reason) => reason);
    expect(error).toBeInstanceOf(TilewiseError);
    expect(error).toMatchObject({ code: 'NOT_FINITE', row: 2, col: 2 });
    const factor = await cholesky(twoByTwo(4, 2, 2, 2), { backend });
    expect((await factor.lower()).toArray()).toEqual(twoByTwo(2, 0, 1, 1));
  });

  it('finds a NaN in either triangle, either plane, either order and the right-hand side', async () => {
    const options = { backend, tile: 16, threads: 3 };
    const a = t.minMatrix(50);
    for (const [row, col] of twoByTwo(49, 18, 18, 49)) {
      const spoil = (m) => overwritten(m, (i, j) => i === row - 1 && j === col - 1, NaN);
      const where = { code: 'NOT_FINITE', row, col };
      await expect(cholesky(spoil(a), options)).rejects.toMatchObject(where);
      await expect(inverse({ ...a, imag: spoil(t.scaled(a, 0)).data }, options)).rejects.toMatchObject(where);
      await expect(solve(a, spoil(a), options)).rejects.toMatchObject(where);
      const byColumns = cholesky({ ...spoil(a), order: 'column' }, options);
      await expect(byColumns).rejects.toMatchObject({ code: 'NOT_FINITE', row: col, col: row });
    }
  });

  it('is clean after NaN has filled its reused memory', async () => {
    const options = { backend, tile: 16, threads: 2 };
    const poison = overwritten(t.minMatrix(48), () => true, NaN);
    await expect(inverse(poison, options)).rejects.toMatchObject({ code: 'NOT_FINITE' });
    const a = t.positiveDefinite({ order: 43 });
    expect(t.inverseRatio(a, await inverse(a, options))).toBeLessThan(30);
  });

  it.each([16, 37, 128, 256, 257, 300, undefined])('fails at minor 257 with tile %s', async (tile) => {
    const a = t.minMatrix(300);
    a.data[256 * 301] -= 2;
    const failure = { code: 'NOT_POSITIVE_DEFINITE', index: 257, message: expect.stringContaining('257') };
    for (const threads of [1, 2, 3, 8]) {
      await expect(cholesky(a, { backend, tile, threads })).rejects.toMatchObject(failure);
    }
    expect(() => choleskySync(a, { backend, tile })).toThrow(expect.objectContaining(failure));
  });

  it('gives the exact factor and inverse of min(i, j)', async () => {
    const n = 150;
    const table = (entry) =>
      Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
    const ones = table((i, j) => Number(j <= i));
    const tridiagonal = table((i, j) => (i === j ? (i === n - 1 ? 1 : 2) : -Number(Math.abs(i - j) === 1)));
    const options = { backend, tile: 32, threads: 3 };
    expect(t.maxDifference(await (await cholesky(t.minMatrix(n), options)).lower(), t.fromRows(ones))).toBe(
      0,
    );
    expect(t.maxDifference(await inverse(t.minMatrix(n), options), t.fromRows(tridiagonal))).toBe(0);
  });

  it('refuses a matrix that is not symmetric, unless a triangle is named', async () => {
    const a = twoByTwo(4, 100, 1, 3);
    await expect(cholesky(a, { backend })).rejects.toMatchObject({ code: 'NOT_SYMMETRIC' });
    expect((await cholesky(a, { backend, triangle: 'lower' })).logDeterminant).toBeCloseTo(Math.log(11), 14);
    await expect(cholesky(a, { backend, triangle: 'upper' })).rejects.toMatchObject({ index: 2 });
  });

  it('sees one unequal pair far from the diagonal, at any scale', async () => {
    const a = overwritten(t.minMatrix(70), (i, j) => i === 3 && j === 68, 4.5);
    for (const scale of [1, 2 ** -972, 2 ** 972]) {
      const factoring = cholesky(t.scaled(a, scale), { backend, tile: 16, threads: 2 });
      await expect(factoring).rejects.toMatchObject({ code: 'NOT_SYMMETRIC' });
    }
  });

  it.each([
    ['symmetric', twoByTwo(0, 1, 1, 0)],
    ['with an imaginary diagonal', twoByTwo(1, 0, 0, 0)],
  ])('refuses a complex matrix that is not Hermitian but %s', async (_, imag) => {
    const factoring = cholesky(t.fromRows(twoByTwo(4, 1, 1, 3), imag), { backend });
    await expect(factoring).rejects.toMatchObject({ code: 'NOT_SYMMETRIC' });
  });

  it.each(['lower', 'upper'])('never reads outside the %s triangle once it is named', async (triangle) => {
    const a = t.positiveDefinite({ order: 40, complex: true });
    const half = overwritten(a, (i, j) => (triangle === 'lower' ? j > i : j < i), NaN);
    const options = { backend, triangle, tile: 16 };
    expect(t.choleskyRatio(a, await (await cholesky(half, options)).lower())).toBeLessThan(30);
    expect(t.inverseRatio(a, await inverse(half, options))).toBeLessThan(30);
  });

  it('accepts asymmetry of one rounding, and returns an exactly symmetric inverse', async () => {
    const rows = twoByTwo(2, 0.30000000000000004, 0.3, 2);
    expect((await cholesky(rows, { backend })).logDeterminant).toBeCloseTo(Math.log(3.91), 14);
    const x = await inverse(rows, { backend });
    expect(x.get(0, 1)).toBe(x.get(1, 0));
    expect(x.get(0, 1)).toBeCloseTo(-0.3 / 3.91, 15);
  });
});
