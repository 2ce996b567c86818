import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, inverse, lstsq, multiply, qr, solve, solveSync } from '../src/index.js';
import { reported } from './cases.js';

describe.each([6, 100, 500])('at order %i', (n) => {
  const [definite, general] = [t.minMatrix(n), t.random({ rows: n, cols: n })];
  const calls = {
    'a positive definite solve': async () => (b) => solve(definite, b),
    'a general solve': async () => (b) => solve(general, b),
    'a refined solve': async () => (b) => solve(general, b, { refine: true }),
    lstsq: async () => (b) => lstsq(general, b).then(({ x }) => x),
    multiply: async () => (b) => multiply(general, b),
    "a Cholesky factor's solve": () => cholesky(definite).then((factor) => (b) => factor.solve(b)),
    "a QR factor's solve": () => qr(general).then((factor) => (b) => factor.solve(b)),
    applyQ: () => qr(general).then((factor) => (b) => factor.applyQ(b)),
  };

  it.each(Object.keys(calls))('reads the right-hand side of %s before it returns', async (name) => {
    const call = await calls[name]();
    const b = new Float64Array(n);
    const answers = await Promise.all([1, 2, 4, 8, 16].map((value) => call(b.fill(value))));
    const first = await call(b.fill(1));
    answers.forEach((x, k) =>
      expect(
        t.maxDifference(
          x,
          first.map((value) => value * 2 ** k),
        ),
      ).toBeLessThan(1e-7),
    );
  });
});

describe('an ignored option', () => {
  const a = t.minMatrix(3);
  const b = [1, 2, 3];

  it.each([
    ['adjoint', true, (options) => multiply(a, a, options)],
    ['adjoint', true, (options) => solve(a, b, options)],
    ['adjoint', true, async (options) => (await qr(a)).solve(b, options)],
    ['triangle', 'lower', (options) => multiply(a, a, options)],
    ['triangle', 'upper', (options) => lstsq(a, b, options)],
    ['triangle', 'upper', (options) => qr(a, options)],
    ['full', true, async (options) => (await qr(a)).r(options)],
    ['rankTolerance', 0.1, (options) => inverse(a, options)],
    ['standardErrors', true, (options) => solve(a, b, options)],
    ['refine', true, (options) => inverse(a, options)],
  ])('brings a warning if it is %s (%#)', async (name, value, call) => {
    const { warnings } = await reported(call, { [name]: value });
    expect(warnings).toEqual([expect.stringContaining(`${name} has no effect`)]);
  });

  it('brings none if it changes no answer', async () => {
    const options = { tree: 'greedy', adjoint: false, placement: 'in-place' };
    expect((await reported((given) => multiply(a, a, given), options)).warnings).toEqual([]);
    const factor = await cholesky(a, { triangle: 'lower' });
    expect((await reported((given) => factor.solve(b, given), { triangle: 'lower' })).warnings).toEqual([]);
  });
});

describe('a message', () => {
  const a = t.minMatrix(2);
  const source = (read) => ({ rows: 2, cols: 2, complex: false, read });

  it.each([
    ['await', () => solveSync(inverse(a), [1, 2])],
    ['await', () => solveSync(a, solve(a, [1, 2]))],
    ['await', () => solveSync([Promise.resolve([1, 2]), [2, 1]], [1, 2])],
    ['await', () => solveSync(a, [1, 2], { tile: Promise.resolve(2) })],
    [
      'cannot be async',
      () =>
        solveSync(
          source(async () => a),
          [1, 2],
        ),
    ],
    [
      'cannot be async',
      () =>
        solveSync(
          a,
          source(() => Promise.reject(new Error('late'))),
        ),
    ],
    [
      'gave nothing',
      () =>
        solveSync(
          source(() => {}),
          [1, 2],
        ),
    ],
    ['not nothing', () => solveSync(a)],
    ['its rows are nothing', () => solveSync({ cols: 2, data: [1, 2] }, [1, 2])],
    ['its data is nothing', () => solveSync({ rows: 2, cols: 2 }, [1, 2])],
    ['nothing at row 2', () => solveSync(a, [1, undefined])],
    ['not a function', () => solveSync(() => 42, [1, 2])],
    ['not a function', () => solveSync(a, [1, 2], () => 42)],
  ])('says "%s" (%#)', (words, call) => {
    expect(call).toThrow(words);
    expect(call).not.toThrow(/undefined|=>/);
  });

  it('names triangle as the way past asymmetry from rounding', async () => {
    // prettier-ignore
    const updated = [[0.01, 0.0009900990027844614], [0.0009900989971356466, 990099.01]];
    await expect(cholesky(updated)).rejects.toMatchObject({
      code: 'NOT_SYMMETRIC',
      message: expect.stringContaining('triangle'),
    });
    expect((await cholesky(updated, { triangle: 'lower' })).lowerSync().get(0, 0)).toBe(0.1);
  });
});
