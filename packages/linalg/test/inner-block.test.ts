import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { eigh, inverse, lstsq, qr, solve, svd } from '../src/index.js';
import { expectQr, relativeError, reported, settings } from './cases.js';

const explained = async (call, options) => (await reported(call, options)).explanation.join(' ');

/** The matrix with each column times its value. */
function scaled(a, values) {
  const scale = (plane) => plane.map((entry, k) => entry * values[k % a.cols]);
  return { ...a, data: scale(a.data), ...(a.imag && { imag: scale(a.imag) }) };
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const random = (rows, cols, seed = 1) => t.random({ rows, cols, complex, seed });

  it.each([1, 2, 7, 32, 37, 4096])('factors ragged tiles with an inner block of %i', async (innerBlock) => {
    for (const kernels of ['tt', 'ts']) {
      const options = { backend, innerBlock, kernels, tree: 'greedy', tile: 37, threads: 2 };
      await expectQr(random(120, 50), options);
      await expectQr(random(45, 80), options);
    }
    await expectQr(random(9, 5), { backend, innerBlock });
  });

  it('factors a large tile as one block', async () => {
    await expectQr(random(290, 140), { backend, tile: 140, innerBlock: 140 });
  });

  it.each([1, 5, 100])('solves and inverts with an inner block of %i', async (innerBlock) => {
    const options = { backend, innerBlock, tile: 16 };
    const [tall, square, x] = [random(90, 35), random(35, 35), random(35, 20, 2)];
    const b = t.product(tall, x);
    expect(relativeError((await lstsq(tall, b, options)).x, x)).toBeLessThan(1e-13);
    expect(relativeError(await (await qr(tall, options)).solve(b), x)).toBeLessThan(1e-13);
    const solved = await reported((given) => solve(square, t.product(square, x), given), options);
    expect(solved.method).toBe('qr');
    expect(relativeError(solved.result, x)).toBeLessThan(1e-11);
    expect(t.inverseRatio(square, await inverse(square, options))).toBeLessThan(30);
  });

  it.each([1, 5, 16, 100])('finds spectra with an inner block of %i', async (innerBlock) => {
    const options = { backend, innerBlock, tile: 16 };
    const limit = 30 * 60 * 2 ** -53;
    const h = t.positiveDefinite({ order: 45, condition: 100, complex });
    const { values, vectors } = await eigh(h, options);
    expect(t.orthogonalityRatio(vectors)).toBeLessThan(30);
    expect(t.maxDifference(t.product(h, vectors), scaled(vectors, values))).toBeLessThan(limit * t.norm1(h));
    for (const a of [random(45, 45), random(60, 25)]) {
      const { u, values, v } = await svd(a, options);
      expect(Math.max(t.orthogonalityRatio(u), t.orthogonalityRatio(v))).toBeLessThan(30);
      expect(t.maxDifference(t.product(a, v), scaled(u, values))).toBeLessThan(limit * t.norm1(a));
    }
  });
});

it('explains the inner block, which is at most the tile', async () => {
  const a = t.random({ rows: 90, cols: 60 });
  const factor = (options) => qr(a, options);
  expect(await explained(factor, { tile: 40 })).toContain('inner block 16.');
  expect(await explained(factor, { tile: 40, innerBlock: 7 })).toContain('inner block 7.');
  expect(await explained(factor, { tile: 40, innerBlock: 41 })).toContain('inner block 40.');
  const square = t.random({ rows: 60, cols: 60 });
  expect(await explained((options) => svd(square, options), { tile: 20, innerBlock: 6 })).toContain(
    'tiles of 18 go down to a band of 6, which is the inner block.',
  );
});

it('rounds differently with another inner block, and the same with the default one named', async () => {
  const a = t.random({ rows: 200, cols: 120 });
  const r = async (innerBlock) => (await qr(a, { tile: 60, innerBlock })).r();
  expect(t.sameBits(await r(16), await r(undefined))).toBe(true);
  expect(t.sameBits(await r(5), await r(undefined))).toBe(false);
});
