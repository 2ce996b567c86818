import * as t from '@tilewise/testing';
import { bignumber, complex, fraction, matrix, sparse } from 'mathjs';
import { Matrix, MatrixTransposeView } from 'ml-matrix';
import ndarray from 'ndarray';
import * as np from 'numpy-ts';
import { expect, it } from 'vitest';
import { add, lstsq, multiplySync, qr, solveSync, transpose } from '../src/index.js';
import { toColumns } from '../src/input/forms.js';
import { backends } from './cases.js';

// prettier-ignore
const [a, b, x] = [
  [[1, 0], [2, 1], [0, 3]],
  [[1, 2], [5, 8], [9, 12]],
  [[1, 2], [3, 4]],
];
const transposed = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const strided = (rows) => ndarray(Float64Array.from(rows.flat()), [rows.length, rows[0].length]);

it.each([
  ['an ml-matrix', (rows) => new Matrix(rows)],
  ['an ml-matrix view', (rows) => new MatrixTransposeView(new Matrix(transposed(rows)))],
  ['a dense mathjs matrix', (rows) => matrix(rows)],
  ['a sparse mathjs matrix', (rows) => sparse(rows)],
  ['mathjs big numbers', (rows) => bignumber(matrix(rows))],
  ['mathjs fractions', (rows) => fraction(matrix(rows))],
  ['mathjs complex numbers', (rows) => matrix(rows).map((value) => complex(value, -2 * value))],
  ['an ndarray', strided],
  ...['float64', 'float32', 'int8', 'int32', 'uint64', 'complex64', 'complex128'].map((dtype) => [
    `a numpy-ts array of ${dtype}`,
    (rows) => np.array(rows).astype(dtype),
  ]),
  ['a transposed ndarray', (rows) => strided(transposed(rows)).transpose(1, 0)],
  [
    'a reversed part of an ndarray',
    (rows) =>
      strided([[NaN, NaN], ...rows.toReversed()])
        .lo(1, 0)
        .step(-1, 1),
  ],
])('takes %s', async (_, convert) => {
  expect(t.maxDifference((await lstsq(convert(a), convert(b))).x, t.fromRows(x))).toBeLessThan(1e-14);
});

it.each([
  ['mathjs', matrix([1, 5, 9])],
  ['numpy-ts', np.array([1, 5, 9])],
  ['numpy-ts, cut from a matrix', np.array(b).col(0)],
  ['ndarray', strided(b).pick(null, 0)],
])('answers a vector of %s with a vector', async (_, vector) => {
  const answer = await (await qr(a)).solve(vector);
  expect(answer).toBeInstanceOf(Float64Array);
  expect(t.maxDifference(answer, Float64Array.of(1, 3))).toBeLessThan(1e-14);
});

const VIEWS = [
  (m) => m,
  (m) => m.T,
  (m) => m.slice('2:32', '3:33'),
  (m) => m.slice('2:32', '3:33').T,
  (m) => m.slice('::2', '::2'),
  (m) => m.slice('::-1', '::-1'),
  (m) => m.slice('3:4', ':'),
  (m) => m.slice(':', '3:4'),
  (m) => m.col(5),
  (m) => m.row(5),
  (m) => np.broadcast_to(m.row(1), [3, 40]),
];

it.each(backends)('reads the views of numpy-ts as its toArray does on %s', (backend) => {
  const rows = Array.from({ length: 40 }, (_, i) =>
    Array.from({ length: 40 }, (_, j) => ((i * i + 7 * i * j) % 11) + (i === j ? 500 : 0)),
  );
  const real = np.array(rows);
  const both = np.array(rows.map((row, i) => row.map((re, j) => new np.Complex(re, (i + 2 * j) % 5))));
  for (const view of [real, both, real.astype('int16')].flatMap((m) => VIEWS.map((cut) => cut(m)))) {
    const plain = view.toArray();
    const n = view.shape[0];
    const square = real.slice(`:${n}`, `:${n}`);
    expect(transpose(view, { backend })).toEqual(transpose(plain));
    expect(add(view, view, { backend })).toEqual(add(plain, plain));
    for (const tile of [undefined, 16]) {
      const options = { backend, tile };
      expect(
        t.maxDifference(multiplySync(square, view, options), multiplySync(square.toArray(), plain)),
      ).toBe(0);
      expect(solveSync(square, view, options)).toEqual(solveSync(square.toArray(), plain, options));
    }
  }
});

it('uses the doubles of a numpy-ts array where they lie', () => {
  const whole = np.ones([40, 40]);
  for (const cut of VIEWS.slice(0, 4)) expect(toColumns('A', cut(whole)).view.store.data).toBe(whole.data);
});

it('refuses a numpy-ts array of three dimensions', () => {
  expect(() => transpose(np.ones([2, 2, 2]))).toThrow(/3 dimensions/);
});

it('takes back the JSON of its results', () => {
  const throughJson = (value) => JSON.parse(JSON.stringify(value));
  for (const result of [
    transpose(a),
    transpose([[{ re: 1, im: 2 }, 3]]),
    transpose([]),
    Float64Array.of(0.1, 1e-300),
  ])
    expect(transpose(throughJson(result))).toEqual(transpose(result));
  const stored = '[{"rows":2,"cols":2,"data":{"0":2,"1":0,"2":0,"3":4}},{"0":2,"1":8}]';
  expect(t.maxDifference(solveSync(...JSON.parse(stored)), Float64Array.of(1, 2))).toBeLessThan(1e-15);
  expect(() => transpose(throughJson(Float64Array.of(1, NaN)))).toThrow(/null at row 2/);
  for (const bad of [{}, { 0: 1, 2: 1 }, { rows: 1, cols: 2, data: { 0: 1 } }])
    expect(() => transpose(bad)).toThrow(expect.objectContaining({ code: 'SHAPE' }));
});
