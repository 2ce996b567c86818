import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { add, cholesky, gram, identity, multiply, solveTriangular, transpose } from '../src/index.js';
import { overwritten, settings } from './cases.js';

function build(rows, cols, complex, entry) {
  const plane = (part) =>
    Float64Array.from({ length: rows * cols }, (_, k) => entry(Math.floor(k / cols), k % cols, part));
  return { rows, cols, data: plane('data'), ...(complex && { imag: plane('imag') }) };
}
const at = (a, i, j, part) => a[part]?.[i * a.cols + j] ?? 0;
/** Small whole numbers, so that sums and products are exact. */
const whole = (rows, cols, complex, seed = 1) =>
  build(rows, cols, complex, (i, j, part) =>
    Math.round(4 * Math.sin(seed + 7 * i * i + 3 * j * (i + j) + (part === 'imag' ? 2 * j + 1 : 0))),
  );
const adjoint = (a) =>
  build(a.cols, a.rows, !!a.imag, (i, j, part) => (part === 'imag' ? -1 : 1) * at(a, j, i, part));
const sum = (a, b, beta = 1) =>
  build(a.rows, a.cols, !!(a.imag || b.imag), (...place) => at(a, ...place) + beta * at(b, ...place));
const scalar = (n, value) => build(n, n, false, (i, j) => (i === j ? value : 0));
const spoilt = (rows, cols, complex) => build(rows, cols, complex, () => NaN);
const definite = (n, complex) =>
  sum(t.product(whole(n, n, complex), adjoint(whole(n, n, complex))), scalar(n, 20 * n));
const sourceOf = (a) => ({
  rows: a.rows,
  cols: a.cols,
  complex: !!a.imag,
  read: ({ row, col, rows, cols }) =>
    build(rows, cols, !!a.imag, (i, j, part) => at(a, row + i, col + j, part)),
});
const expectSame = (x, y) => expect(t.maxDifference(x, y)).toBe(0);
const code = (name, more = {}) => expect.objectContaining({ code: name, ...more });

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const ways = [{ backend }, { backend, tile: 8, threads: 3 }];

  it.each(ways)('multiplies adjoints into out, with tile $tile', async (way) => {
    for (const [m, k, n] of [
      [0, 2, 3],
      [2, 0, 3],
      [1, 1, 1],
      [3, 5, 2],
      [19, 33, 21],
      [2, 900, 1],
    ]) {
      for (const [adjointA, adjointB, form] of [
        [true, false, sourceOf],
        [false, true, sourceOf],
        [true, true],
        [true, false],
        [false, false],
      ]) {
        const [a, b] = [whole(m, k, complex), whole(k, n, complex && adjointB, 2)];
        const [left, right] = [adjointA ? adjoint(a) : a, adjointB ? adjoint(b) : b].map(
          (x) => form?.(x) ?? x,
        );
        for (const out of [undefined, spoilt(m, n, complex), spoilt(m, n, true)]) {
          const result = await multiply(left, right, { ...way, adjointA, adjointB, out });
          expectSame(result, t.product(a, b));
          if (out) expect(result).toBe(out);
        }
      }
    }
  });

  it.each(ways)('lets out be an operand, or lie by columns, with tile $tile', async (way) => {
    for (const n of [3, 37]) {
      const fresh = (seed) => whole(n, n, complex, seed);
      const [a, b, c, d] = [fresh(1), fresh(2), fresh(1), fresh(1)];
      expectSame(await multiply(a, fresh(2), { ...way, out: a }), t.product(fresh(1), fresh(2)));
      expectSame(
        await multiply(fresh(1), b, { ...way, out: b, adjointB: true }),
        t.product(fresh(1), adjoint(fresh(2))),
      );
      expectSame(await gram(c, { ...way, out: c }), t.product(adjoint(fresh(1)), fresh(1)));
      await multiply(d, d, { ...way, out: { ...d, order: 'column' } });
      expectSame(transpose(d), t.product(fresh(1), fresh(1)));
    }
  });

  it.each(ways)('gives an exactly Hermitian Gram matrix, with tile $tile', async (way) => {
    for (const [m, n] of [
      [0, 3],
      [3, 0],
      [4, 1],
      [5, 3],
      [40, 27],
      [3000, 5],
    ]) {
      const a = whole(m, n, complex);
      for (const out of [undefined, spoilt(n, n, true)])
        expectSame(await gram(out ? a : sourceOf(a), { ...way, out }), t.product(adjoint(a), a));
      const rounded = await gram(
        build(m, n, complex, (...place) => Math.sin(at(a, ...place))),
        way,
      );
      expectSame(rounded, adjoint(rounded));
    }
  });

  it('adds and transposes', () => {
    for (const [m, n] of [
      [0, 2],
      [2, 0],
      [3, 2],
      [35, 35],
      [530, 500],
    ]) {
      const [a, b] = [whole(m, n, complex), whole(m, n, false, 2)];
      const expected = sum(b, a, -2);
      expectSame(
        transpose(a, { backend }),
        build(n, m, complex, (i, j, part) => at(a, j, i, part)),
      );
      expectSame(add(a, b, { backend, alpha: -2, out: spoilt(m, n, true) }), expected);
      expectSame(add(b, spoilt(m, n, complex), { backend, beta: 0 }), b);
      expectSame(add(b, m < 100 ? sourceOf(a) : a, { backend, beta: -2, out: a }), expected);
    }
    const a = whole(20, 20, complex);
    const expected = sum(a, transpose(a));
    expectSame(add(a, { ...a, order: 'column' }, { backend, out: a }), expected);
  });

  it.each(ways)('solves with the named triangle alone, with tile $tile', async (way) => {
    for (const [n, cols] of [
      [0, 2],
      [3, 0],
      [1, 1],
      [5, 2],
      [35, 19],
    ]) {
      for (const [triangle, flipped] of [
        ['lower', false],
        ['lower', true],
        ['upper', false],
        ['upper', true],
      ]) {
        const full = sum(whole(n, n, complex), scalar(n, 40));
        const outside = (i, j) => (triangle === 'lower' ? j > i : j < i);
        const [clean, dirty] = [0, NaN].map((value) => overwritten(full, outside, value));
        const b = whole(n, cols, flipped, 3);
        for (const given of [dirty, sourceOf(dirty)]) {
          const x = await solveTriangular(given, b, { ...way, triangle, adjoint: flipped });
          expect(t.maxDifference(t.product(flipped ? adjoint(clean) : clean, x), b)).toBeLessThan(1e-13);
        }
      }
    }
  });

  it.each(ways)('names the fault in a triangle, with tile $tile', async (way) => {
    const [full, b] = [sum(whole(20, 20, complex), scalar(20, 40)), new Float64Array(20)];
    const changed = (row, col, value) => overwritten(full, (i, j) => i === row && j === col, value);
    await expect(solveTriangular(changed(11, 11, 0), b, way)).rejects.toEqual(
      code('SINGULAR', { index: 12 }),
    );
    await expect(solveTriangular(changed(12, 3, NaN), b, way)).rejects.toEqual(
      code('NOT_FINITE', { row: 13, col: 4 }),
    );
    await expect(solveTriangular(changed(3, 12, Infinity), b, { ...way, triangle: 'upper' })).rejects.toEqual(
      code('NOT_FINITE', { row: 4, col: 13 }),
    );
  });

  it.each(ways)('applies L and its inverse, with tile $tile', async (way) => {
    for (const n of [0, 1, 5, 35]) {
      const factor = await cholesky(definite(n, complex), way);
      const l = await factor.lower();
      for (const flipped of [false, true]) {
        const [b, op] = [whole(n, flipped ? 11 : 1, flipped), flipped ? adjoint(l) : l];
        expect(
          t.maxDifference(await factor.applyLower(b, { adjoint: flipped }), t.product(op, b)),
        ).toBeLessThan(1e-12);
        expect(
          t.maxDifference(t.product(op, await factor.solveLower(b, { adjoint: flipped })), b),
        ).toBeLessThan(1e-13);
      }
    }
  });

  it.each(ways)('updates and downdates a factor, with tile $tile', async (way) => {
    for (const [n, k, complexX] of [
      [1, 1, complex],
      [5, 0, false],
      [5, 2, true],
      [35, 1, false],
      [35, 11, true],
    ]) {
      const [a, x] = [definite(n, complex), whole(n, k, complexX, 5)];
      const more = sum(a, t.product(x, adjoint(x)));
      const up = await (await cholesky(a, way)).update(x);
      for (const [factor, matrix] of [
        [await up.downdate(x), a],
        [up, more],
      ]) {
        const direct = await cholesky(matrix);
        expect(t.choleskyRatio(matrix, await factor.lower())).toBeLessThan(30);
        expect(t.inverseRatio(matrix, await factor.inverse())).toBeLessThan(30);
        expect(factor.logDeterminant).toBeCloseTo(direct.logDeterminant, 10);
        const rcond = 1 / (t.norm1(matrix) * t.norm1(await direct.inverse()));
        expect(Math.abs(Math.log((await factor.rcond()) / rcond))).toBeLessThan(Math.log(3));
      }
    }
  });

  it.each(ways)('keeps the old factor when a downdate fails, with tile $tile', async (way) => {
    const factor = await cholesky(definite(35, complex), way);
    const before = await factor.lower();
    const spike = (value) => Array.from({ length: 35 }, (_, i) => (i === 20 ? value : 0));
    await expect(factor.downdate(spike(1e3))).rejects.toEqual(code('NOT_POSITIVE_DEFINITE', { index: 21 }));
    await expect(factor.update(spike(NaN))).rejects.toEqual(code('NOT_FINITE', { row: 21 }));
    await expect(factor.update([1])).rejects.toEqual(code('SHAPE'));
    expectSame(await factor.lower(), before);
  });
});

it('gives vectors for vectors, and rows for their adjoints', async () => {
  const x = Float64Array.of(1, 2);
  expect(add(x, [3, 4])).toEqual(Float64Array.of(4, 6));
  expect(transpose(x).toArray()).toEqual([[1, 2]]);
  expect(await multiply(x, x, { adjointA: true })).toEqual(Float64Array.of(5));
  expect((await multiply(x, x, { adjointB: true })).data).toEqual(Float64Array.of(1, 2, 2, 4));
  expect(await multiply({ rows: 2, cols: 2, data: [0, 1, 1, 0] }, x, { out: x })).toBe(x);
  expect(x).toEqual(Float64Array.of(2, 1));
  expect(identity(2).data).toEqual(Float64Array.of(1, 0, 0, 1));
});

it('refuses an out that cannot hold the result, and warns of an ignored option', async () => {
  const a = identity(2);
  for (const out of [new Float64Array(3), identity(3)])
    await expect(multiply(a, a, { out })).rejects.toEqual(code('SHAPE'));
  expect(() => add(a, a, { out: [0, 0, 0, 0] })).toThrow(code('OPTION'));
  expect(() => add(a, whole(2, 2, true), { out: a })).toThrow(code('SHAPE'));
  expect(() => add(a, identity(3))).toThrow(code('SHAPE'));
  expect(() => identity(1.5)).toThrow(code('SHAPE'));
  const warnings = [];
  add(a, a, { adjointB: true, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/^adjointB has no effect/)]);
});
