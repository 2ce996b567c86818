import { expect, it } from 'vitest';
import { measure, statistics } from '../src/measure.js';
import { probeCholesky, probeInverse, probeMultiply, probeQr, probeSolve } from '../src/probes.js';

const a = { rows: 2, cols: 2, data: Float64Array.of(4, 2, 2, 2) };

it.each([
  ['Cholesky', probeCholesky, [2, 0, 1, 1]],
  ['inverse', probeInverse, [0.5, -0.5, -0.5, 1]],
])('the %s probe passes the answer in either layout, and sees any wrong entry', (_, probe, answer) => {
  const data = Float64Array.from(answer);
  expect(probe(a, { data })).toBeLessThan(30);
  const lapack = Float64Array.of(data[0], data[2], data[1], data[3]);
  expect(probe(a, { data: lapack, order: 'column' })).toBeLessThan(30);
  for (let k = 0; k < 4; k++) expect(probe(a, { data: data.with(k, data[k] + 1e-10) })).toBeGreaterThan(30);
});

it('the QR probe passes R in either layout and with any signs, and sees any wrong entry', () => {
  const tall = { rows: 3, cols: 2, data: Float64Array.of(3, 3, 4, 4, 0, 2) };
  const data = Float64Array.of(5, 5, 0, 2);
  expect(probeQr(tall, { data })).toBeLessThan(30);
  const lapack = Float64Array.of(-5, 0, -5, 2);
  expect(probeQr(tall, { data: lapack, order: 'column' })).toBeLessThan(30);
  for (let k = 0; k < 4; k++)
    expect(probeQr(tall, { data: data.with(k, data[k] + 1e-10) })).toBeGreaterThan(30);
});

it.each([
  // A = [4, -2i; 2i, 2] = L·Lᴴ for L = [2, 0; i, 1].
  [
    'Cholesky',
    probeCholesky,
    [
      [4, 0, 0, 2],
      [0, -2, 2, 0],
    ],
    [2, 0, 0, 1, 0, 0, 1, 0],
  ],
  // A = [0, 3i; 2, i] has R = [2, i; 0, 3].
  [
    'QR',
    probeQr,
    [
      [0, 0, 2, 0],
      [0, 3, 0, 1],
    ],
    [2, 0, 0, 0, 0, 1, 3, 0],
  ],
])('the complex %s probe passes the answer, and sees any wrong part', (_, probe, parts, answer) => {
  const z = { ...a, data: Float64Array.from(parts[0]), imag: Float64Array.from(parts[1]) };
  const score = (data) => probe(z, { data, order: 'column', interleaved: true });
  const data = Float64Array.from(answer);
  expect(score(data)).toBeLessThan(30);
  for (const [k, value] of data.entries()) expect(score(data.with(k, value + 1e-4))).toBeGreaterThan(30);
});

it.each([
  ['product', probeMultiply, { ...a, data: Float64Array.of(1, 2, 3, 4) }, [10, 16, 8, 12]],
  ['solve', probeSolve, { rows: 2, cols: 1, data: Float64Array.of(8, 6) }, [1, 2]],
])('the %s probe passes the answer, and sees any wrong entry', (_, probe, b, answer) => {
  const data = Float64Array.from(answer);
  expect(probe(a, b, { data })).toBeLessThan(30);
  for (const k of data.keys())
    expect(probe(a, b, { data: data.with(k, data[k] + 1e-10) })).toBeGreaterThan(30);
});

it('alternates the contenders and leaves the warm-up out', async () => {
  let order = '';
  const contender = (name) => ({ name, warmUps: 3, run: async () => ((order += name), () => a) });
  const timings = await measure([contender('a'), contender('b')], () => 1, 2);
  expect(order).toBe('aaabbb' + 'abab');
  expect(timings.map(({ seconds }) => seconds.length)).toEqual([2, 2]);
});

it.each([31, NaN])('stops when a later run scores %d', async (bad) => {
  const ratios = [1, 1, bad];
  const timing = measure([{ name: 'peer', run: async () => () => a }], () => ratios.shift(), 3);
  await expect(timing).rejects.toThrow('peer gave a wrong answer');
});

it('takes the median and spread in numeric order', () => {
  expect(statistics([10, 2, 4])).toEqual({ median: 4, spread: 2 });
  expect(statistics([10, 2, 3, 5])).toEqual({ median: 4, spread: 2 });
});
