import * as t from '@tilewise/testing';
import { bignumber, complex, fraction, matrix, sparse } from 'mathjs';
import { Matrix, MatrixTransposeView } from 'ml-matrix';
import ndarray from 'ndarray';
import { expect, it } from 'vitest';
import { lstsq, qr } from '../src/index.js';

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
  ['ndarray', strided(b).pick(null, 0)],
])('answers a vector of %s with a vector', async (_, vector) => {
  const answer = await (await qr(a)).solve(vector);
  expect(answer).toBeInstanceOf(Float64Array);
  expect(t.maxDifference(answer, Float64Array.of(1, 3))).toBeLessThan(1e-14);
});
