import { maxDifference, product, random, sameBits } from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { multiply, multiplySync } from '../src/index.js';
import { reported, settings } from './cases.js';

/** Their sums are exact in any order. */
function integers(rows, cols, seed, complex) {
  const { data, imag } = random({ rows, cols, seed, complex });
  const round = (plane) => plane?.map((value) => Math.round(9 * value));
  return { rows, cols, data: round(data), imag: round(imag) };
}

/** The transpose, on the same arrays. */
const readByColumns = (a) => ({ ...a, rows: a.cols, cols: a.rows, order: 'column' });

/** The transpose, on arrays of its own. */
function transposed({ rows, cols, data, imag }) {
  const turn = (plane) => plane?.map((_, k) => plane[(k % rows) * cols + Math.floor(k / rows)]);
  return { rows: cols, cols: rows, data: turn(data), imag: turn(imag) };
}

describe.each(settings)('with %j', ({ backend, complex }) => {
  it.each([
    [1, 400_003, 1],
    [5, 60_001, 3],
    [24, 9001, 17],
  ])('gives a long sum of %i x %i x %i the same bits on any threads', async (rows, terms, cols) => {
    const a = random({ rows, cols: terms, seed: 1, complex });
    const b = random({ rows: terms, cols, seed: 2, complex });
    const first = await multiply(a, b, { backend, threads: 1 });
    expect(maxDifference(first, product(a, b))).toBeLessThan(30 * terms * 2 ** -53);
    for (const threads of [2, 3, undefined])
      expect(sameBits(await multiply(a, b, { backend, threads }), first), `${threads} threads`).toBe(true);
  });

  it.each([
    [3, 2],
    [20, 16],
    [9, 37],
    [20_001, 17],
    [1500, 101],
  ])('multiplies a %i x %i array by itself, read both ways', async (rows, cols) => {
    const a = integers(rows, cols, 3, complex);
    const exact = product(transposed(a), a);
    for (const threads of [1, 3])
      expect(maxDifference(await multiply(readByColumns(a), a, { backend, threads }), exact)).toBe(0);
    expect(maxDifference(multiplySync(readByColumns(a), a, { backend }), exact)).toBe(0);
    expect(maxDifference(await multiply(readByColumns(a), a, { backend, tile: 40 }), exact)).toBe(0);
    expect(sameBits(a, integers(rows, cols, 3, complex))).toBe(true);
  });

  it('does so for A·Aᵀ too, in half the flops', async () => {
    const a = integers(70, 90, 4, complex);
    const half = await reported((options) => multiply(a, readByColumns(a), options), { backend });
    const whole = await reported((options) => multiply(a, transposed(a), options), { backend });
    expect(maxDifference(half.result, product(a, transposed(a)))).toBe(0);
    expect(half.flops).toBe(whole.flops / 2);
  });

  it('does so for an array that is large enough to be tiled', async () => {
    const [rows, cols] = complex ? [1103, 1001] : [1901, 1501];
    const a = integers(rows, cols, 5, complex);
    const c = await multiply(readByColumns(a), a, { backend });
    // The whole product is too slow in plain loops, so C·x is held to Aᵀ·(A·x).
    const x = integers(cols, 2, 6, complex);
    expect(maxDifference(product(c, x), product(transposed(a), product(a, x)))).toBe(0);
  });

  it('does not take a square for a symmetric product', async () => {
    const a = integers(33, 33, 7, complex);
    expect(maxDifference(await multiply(a, a, { backend }), product(a, a))).toBe(0);
  });

  it.each([
    [7, 5],
    [901, 703],
    [50_001, 9],
    [9, 50_001],
  ])('multiplies a %i x %i matrix and a vector, on either side and in either order', async (rows, cols) => {
    const a = integers(rows, cols, 8, complex);
    const [x, y] = [integers(cols, 1, 9, complex), integers(1, rows, 10, complex)];
    const [right, left] = [product(a, x), product(y, a)];
    for (const given of [a, readByColumns(transposed(a))]) {
      for (const threads of [1, 2]) {
        expect(maxDifference(await multiply(given, x, { backend, threads }), right)).toBe(0);
        expect(maxDifference(await multiply(y, given, { backend, threads }), left)).toBe(0);
      }
      if (!complex)
        expect(maxDifference({ ...right, data: multiplySync(given, x.data, { backend }) }, right)).toBe(0);
    }
  });
});
