import { describe, expect, it } from 'vitest';
import * as t from '../src/index.js';

const { fromRows, scaled } = t;
// prettier-ignore
const exact = {
  // A = L·Lᴴ
  a: fromRows([[4, 2], [2, 3]], [[0, -2], [2, 0]]),
  l: fromRows([[2, 0], [1, 1]], [[0, 0], [1, 0]]),
  inverse: fromRows([[0.75, -0.5], [-0.5, 1]], [[0, 0.5], [-0.5, 0]]),
  x: fromRows([[1], [2]]),
  b: fromRows([[8], [8]], [[-4], [2]]),
  // tall = Q·R, and the best fit to `observed` is 2
  tall: fromRows([[3], [0]], [[0], [4]]),
  q: fromRows([[0.6], [0]], [[0], [0.8]]),
  observed: fromRows([[10], [0]], [[0], [5]]),
};

describe.each([0, -972, 972])('at norm 2^%i', (exponent) => {
  const s = 2 ** exponent;
  const [a, tall] = [scaled(exact.a, s), scaled(exact.tall, s)];
  it.each([
    ['Cholesky', scaled(exact.l, Math.sqrt(s)), (l) => t.choleskyRatio(a, l)],
    ['solve', exact.x, (x) => t.solveRatio(a, x, scaled(exact.b, s))],
    ['inverse', scaled(exact.inverse, 1 / s), (x) => t.inverseRatio(a, x)],
    ['QR', fromRows([[5 * s]]), (r) => t.qrRatio(tall, exact.q, r)],
    ['orthogonality', exact.q, t.orthogonalityRatio],
    ['least squares', fromRows([[2]]), (x) => t.leastSquaresRatio(tall, x, scaled(exact.observed, s))],
  ])('the %s ratio passes the answer and fails wrong ones', (_, answer, judge) => {
    expect(judge(answer)).toBeLessThan(30);
    for (const factor of [1 + 1e-12, 0, NaN, Infinity]) {
      expect(judge(scaled(answer, factor))).toBeGreaterThan(30);
    }
  });
});

it('fails a square root of A that is not lower triangular', () => {
  // prettier-ignore
  expect(t.choleskyRatio(t.identity(2), fromRows([[0, 1], [1, 0]]))).toBe(Infinity);
});

it.each([false, true])('generates the spectrum that was asked for (complex: %s)', (complex) => {
  const trace = (a) => a.data[0] + a.data[4] + a.data[8];
  const a = t.positiveDefinite({ order: 3, condition: 100, seed: 4, complex });
  expect(t.sameBits(a, t.adjoint(a))).toBe(true);
  expect(trace(a)).toBeCloseTo(1.11, 13);
  expect(trace(t.product(a, a))).toBeCloseTo(1.0101, 13);
  const b = t.conditioned({ rows: 7, cols: 3, condition: 10, seed: 4, complex });
  const gram = t.product(t.adjoint(b), b);
  expect(trace(gram)).toBeCloseTo(1.11, 13);
  expect(trace(t.product(gram, gram))).toBeCloseTo(1.0101, 13);
});

it('repeats a seed, and tells signed zeros and NaN apart from equality', () => {
  const draw = (seed) => t.random({ rows: 3, cols: 2, seed });
  expect(t.sameBits(draw(1), draw(1))).toBe(true);
  expect(t.sameBits(draw(1), draw(2))).toBe(false);
  expect(t.sameBits(fromRows([[0]]), fromRows([[-0]]))).toBe(false);
  expect(t.maxDifference(fromRows([[NaN, 1]]), fromRows([[0, 1]]))).toBeNaN();
});
