import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySync, inverse, inverseSync, solve, solveSync } from '../src/index.js';

// prettier-ignore
const [a, b, x] = [
  [[4, 1], [1, 3]],
  [[6, 9, 1], [7, 5, 3]],
  [[1, 2, 0], [2, 1, 1]],
];

describe('a matrix goes in as', () => {
  const flat = (rows, Type) => ({ rows: rows.length, cols: rows[0].length, data: Type.from(rows.flat()) });
  const byColumns = (rows) => t.adjoint(t.fromRows(rows)).data;
  it.each([
    ['arrays of numbers', (rows) => rows],
    ['a Float64Array', (rows) => flat(rows, Float64Array)],
    ['a Float32Array', (rows) => flat(rows, Float32Array)],
    ['an Int32Array', (rows) => flat(rows, Int32Array)],
    ['columns', (rows) => ({ ...t.fromRows(rows), data: byColumns(rows), order: 'column' })],
    [
      'part of a buffer',
      (rows) => ({ ...t.fromRows(rows), data: Float64Array.of(NaN, ...rows.flat()).subarray(1) }),
    ],
  ])('%s', async (_, convert) => {
    expect(t.maxDifference(await solve(convert(a), convert(b)), t.fromRows(x))).toBeLessThan(1e-14);
  });

  it('complex columns, which are not the conjugate of its rows', async () => {
    const h = t.positiveDefinite({ order: 20, complex: true });
    const columns = { ...h, imag: h.imag.map((value) => -value), order: 'column' };
    expect(t.inverseRatio(h, await inverse(columns, { tile: 8 }))).toBeLessThan(30);
  });

  it('a result that came out', async () => {
    expect(t.maxDifference(await inverse(await inverse(a)), t.fromRows(a))).toBeLessThan(1e-14);
  });
});

it.each([[[6, 7]], [Float64Array.of(6, 7)], [Int16Array.of(6, 7)]])(
  'answers vector %o with a vector',
  async (v) => {
    for (const answer of [await solve(a, v), solveSync(a, v), await choleskySync(a).solve(v)]) {
      expect(answer).toBeInstanceOf(Float64Array);
      expect(t.maxDifference(answer, Float64Array.of(1, 2))).toBeLessThan(1e-14);
    }
  },
);

it('returns row-major results with get() and toArray()', async () => {
  const result = await solve(t.identity(2), b);
  expect(result).toMatchObject({ rows: 2, cols: 3, data: Float64Array.from(b.flat()) });
  expect(result.imag).toBeUndefined();
  expect(result.get(1, 0)).toBe(7);
  expect(result.toArray()).toEqual(b);
});

it('never changes its inputs, its factor or an earlier result', async () => {
  const draw = () => [t.positiveDefinite({ order: 50, complex: true }), t.random({ rows: 50, cols: 4 })];
  const [matrix, sides] = draw();
  const options = { tile: 16, threads: 2 };
  const factor = await cholesky(matrix, options);
  const first = await factor.lower();
  await Promise.all([factor.inverse(), factor.solve(sides), factor.rcond(), solve(matrix, sides, options)]);
  await inverse(matrix, { ...options, placement: 'in-place' });
  await cholesky(t.positiveDefinite({ order: 50, complex: true, seed: 9 }), options);
  inverseSync(matrix);
  expect([matrix, sides]).toEqual(draw());
  expect(t.choleskyRatio(matrix, first)).toBeLessThan(30);
  expect(t.sameBits(factor.lowerSync(), first)).toBe(true);
});

it.each([
  ['a matrix that is not square', () => cholesky(b)],
  ['ragged rows', () => cholesky([[4, 1], [1]])],
  ['too little data', () => inverse({ rows: 2, cols: 2, data: new Float64Array(3) })],
  ['too few imaginary parts', () => inverse({ ...t.identity(2), imag: new Float64Array(3) })],
  ['a negative size', () => inverse({ rows: -1, cols: -1, data: Float64Array.of(1) })],
  ['a right-hand side of the wrong length', () => solve(a, [1, 2, 3])],
  ['the same, given to a factor', () => choleskySync(a).solve([1, 2, 3])],
  ['null', () => cholesky(null)],
  ['a string', () => cholesky('matrix.mtx')],
])('rejects %s with SHAPE', async (_, call) => {
  await expect(call()).rejects.toMatchObject({ name: 'TilewiseError', code: 'SHAPE' });
});

it.each([[null], [undefined], [''], ['abc']])('never reads the entry %o as a number', async (entry) => {
  // prettier-ignore
  await expect(cholesky([[4, entry], [entry, 3]])).rejects.toMatchObject({ name: 'TilewiseError' });
});

it.each([
  ['threads', [0, -1, 1.5, NaN, '2']],
  ['tile', [0, -8, 2.5, Infinity]],
  ['backend', ['gpu']],
  ['triangle', ['both']],
  ['placement', ['inplace']],
  ['variant', [0, 4]],
  ['loops', ['UD', 'UXU', 'UDUD']],
  ['pipelined', ['no']],
  ['maxWorkspace', [-1, NaN]],
  ['onProgress', [true]],
  ['signal', [{}]],
])('rejects a bad %s by name', async (name, values) => {
  const failure = { code: 'OPTION', message: expect.stringContaining(name) };
  for (const value of values) {
    await expect(inverse(a, { [name]: value }), String(value)).rejects.toMatchObject(failure);
    expect(() => inverseSync(a, { [name]: value })).toThrow(expect.objectContaining(failure));
  }
});
