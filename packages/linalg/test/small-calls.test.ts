// Small calls are one tile on the calling thread, whatever their options.
import * as t from '@tilewise/testing';
import { afterEach, describe, expect, it, vi } from 'vitest';
import {
  cholesky,
  choleskySync,
  inverse,
  inverseSync,
  lstsq,
  multiply,
  multiplySync,
  qr,
  qrSync,
  solve,
  solveSync,
} from '../src/index.js';
import { overwritten, relativeError } from './cases.js';

const SIZES = [...Array.from({ length: 33 }, (_, k) => k + 1), 47, 64, 65, 97, 128, 143, 144, 191, 192];
const inOrder = (a, order) => (order === 'row' ? a : { ...a, data: t.adjoint(a).data, order });

afterEach(() => vi.restoreAllMocks());

describe.each(['row', 'column'])('in %s order', (order) => {
  it.each(SIZES)('factors, solves and inverts at order %i', (n) => {
    const a = t.positiveDefinite({ order: n, seed: n });
    const b = t.random({ rows: n, cols: 1 + (n % 3) });
    const given = inOrder(a, order);
    const before = [given.data.slice(), b.data.slice()];
    expect(t.choleskyRatio(a, choleskySync(given).lowerSync())).toBeLessThan(30);
    expect(t.solveRatio(a, solveSync(given, inOrder(b, order)), b)).toBeLessThan(30);
    expect(t.inverseRatio(a, inverseSync(given))).toBeLessThan(30);
    expect([given.data, b.data]).toEqual(before);
  });

  it.each(SIZES)('multiplies and takes QR with %i rows', (rows) => {
    for (const cols of [rows, 1 + ((7 * rows) % 41)]) {
      const a = t.random({ rows, cols, seed: rows });
      const b = t.random({ rows: cols, cols: 5 });
      const c = multiplySync(inOrder(a, order), inOrder(b, order));
      expect(t.maxDifference(c, t.product(a, b))).toBeLessThan(cols * 2 ** -52 * t.norm1(b));
      const factor = qrSync(inOrder(a, order));
      const q = factor.qSync();
      expect(t.qrRatio(a, q, factor.rSync())).toBeLessThan(30);
      expect(t.orthogonalityRatio(q)).toBeLessThan(30);
    }
  });
});

it('is right at every order, and leaves earlier factors intact', () => {
  // The Cholesky factor of min(i, j) is all ones.
  const orders = Array.from({ length: 193 }, (_, k) => k + 1);
  const factors = orders.map((n) => choleskySync(t.minMatrix(n)));
  orders.forEach((n, k) => {
    const a = t.minMatrix(n);
    const ones = overwritten(
      overwritten(a, () => true, 1),
      (i, j) => j > i,
      0,
    );
    const b = t.random({ rows: n, cols: 1 });
    expect(t.solveRatio(a, solveSync(a, b), b)).toBeLessThan(30);
    expect(t.maxDifference(factors[k].lowerSync(), ones)).toBe(0);
  });
});

describe.each([1, 7, 22, 100, 192])('a factor of order %i serves every method on threads', (n) => {
  const threads = { threads: 2 };
  // Wide enough to be worth the pool at the larger orders.
  const b = t.random({ rows: n, cols: 600 });

  it('by Cholesky', async () => {
    const a = t.positiveDefinite({ order: n });
    const factor = await cholesky(a);
    expect(t.solveRatio(a, await factor.solve(b, threads), b)).toBeLessThan(30);
    expect(t.inverseRatio(a, await factor.inverse(threads))).toBeLessThan(30);
    expect(t.choleskyRatio(a, await factor.lower(threads))).toBeLessThan(30);
    const ordinary = await cholesky(a, threads);
    expect(factor.logDeterminant).toBeCloseTo(ordinary.logDeterminant, 9);
    expect((await factor.rcond(threads)) / (await ordinary.rcond())).toBeCloseTo(1, 9);
  });

  it.each([n, Math.ceil(n / 2), Math.min(192, 2 * n)])('by QR, with %i columns', async (cols) => {
    const a = t.conditioned({ rows: n, cols, condition: 10 });
    const factor = await qr(a);
    const full = await factor.q({ ...threads, full: true });
    expect(t.orthogonalityRatio(full)).toBeLessThan(30);
    expect(t.qrRatio(a, await factor.q(threads), await factor.r(threads))).toBeLessThan(30);
    const qb = await factor.applyQ(b, threads);
    expect(relativeError(qb, t.product(full, b))).toBeLessThan(30 * 2 ** -53);
    expect(relativeError(await factor.applyQ(qb, { ...threads, adjoint: true }), b)).toBeLessThan(
      30 * 2 ** -53,
    );
    const x = await factor.solve(b, threads);
    expect((cols < n ? t.leastSquaresRatio : t.solveRatio)(a, x, b)).toBeLessThan(30);
  });
});

describe.each([false, true])('options change no bits, complex %s', (complex) => {
  const harmless = [
    { onWarning() {} },
    { onReport() {} },
    { signal: new AbortController().signal },
    { threads: 1 },
  ];
  it.each([2, 3, 7, 16, 45, 130, 260])('at order %i', async (n) => {
    const a = t.positiveDefinite({ order: n, complex });
    const [b, tall] = [
      t.random({ rows: n, cols: 2, complex }),
      t.random({ rows: n, cols: Math.ceil(n / 3), complex }),
    ];
    const hermitian = [
      async (options) => (await cholesky(a, options)).lower(),
      (options) => solve(a, b, options),
      (options) => inverse(a, options),
    ];
    const others = [
      async (options) => (await qr(tall, options)).q(),
      async (options) => (await lstsq(tall, b, options)).x,
      (options) => multiply(a, tall, options),
    ];
    for (const call of [...hermitian, ...others]) {
      const plain = await call(undefined);
      const triangles = hermitian.includes(call) ? [{ triangle: 'lower' }, { triangle: 'upper' }] : [];
      for (const options of [...harmless, ...triangles])
        expect(t.maxDifference(await call(options), plain)).toBe(0);
    }
  });
});

describe('trouble', () => {
  const sound = t.positiveDefinite({ order: 9 });
  const changed = (row, col, value) => overwritten(sound, (i, j) => i === row && j === col, value);
  const b = t.random({ rows: 9, cols: 1 });

  async function outcome(call) {
    const warn = vi
      .spyOn(console, 'warn')
      .mockImplementation(() => {})
      .mockClear();
    const error = await call().then(
      () => undefined,
      ({ code, message, index }) => ({ code, message, index }),
    );
    return { error, warnings: warn.mock.calls.flat() };
  }

  it.each([
    ['NaN on the diagonal', changed(4, 4, NaN), /NaN/],
    ['NaN above it', changed(2, 6, NaN), /NaN/],
    ['NaN below it', changed(6, 2, NaN), /NaN/],
    ['infinity', changed(8, 8, Infinity), /infinit/i],
    ['asymmetry', changed(1, 7, 3), /symmetric/],
    ['an indefinite matrix', changed(5, 5, -1), /positive definite/],
    ['a singular matrix', overwritten(sound, () => true, 1), /singular/],
    ['a nearly singular matrix', t.positiveDefinite({ order: 9, condition: 1e13 }), /condition/],
    ['an inverse that overflows', t.scaled(t.identity(9), 1e-310), /error/],
    ['NaN on the right', sound, /NaN/, overwritten(b, (i) => i === 3, NaN)],
  ])('is worded as it is with many tiles on threads: %s', async (_, a, cause, right = b) => {
    const seen = [];
    for (const given of [a, inOrder(a, 'column')]) {
      for (const call of [cholesky, qr, inverse, (a, options) => solve(a, right, options)]) {
        seen.push(await outcome(() => call(given, {})));
        expect(seen.at(-1)).toEqual(await outcome(() => call(given, { threads: 2, tile: 4 })));
      }
    }
    expect(JSON.stringify(seen)).toMatch(cause);
  });
});
