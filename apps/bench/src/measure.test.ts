import { expect, it } from 'vitest';
import { measure, statistics } from './measure.js';
import { probeCholesky, probeInverse, probeQr } from './probes.js';

const a = { rows: 2, cols: 2, data: Float64Array.of(4, 2, 2, 2) };

it.each([
  ['Cholesky', probeCholesky, [2, 0, 1, 1]],
  ['inverse', probeInverse, [0.5, -0.5, -0.5, 1]],
])('the %s probe passes the answer in either layout, and sees any wrong entry', (_, probe, answer) => {
  const data = Float64Array.from(answer);
  expect(probe(a, { data })).toBeLessThan(30);
  const lapack = Float64Array.of(data[0], data[2], NaN, data[3]);
  expect(probe(a, { data: lapack, order: 'column', lowerOnly: true })).toBeLessThan(30);
  for (let k = 0; k < 4; k++) expect(probe(a, { data: data.with(k, data[k] + 1e-10) })).toBeGreaterThan(30);
});

it('the QR probe passes R in either layout and with any signs, and sees any wrong entry', () => {
  const tall = { rows: 3, cols: 2, data: Float64Array.of(3, 3, 4, 4, 0, 2) };
  const data = Float64Array.of(5, 5, 0, 2);
  expect(probeQr(tall, { data })).toBeLessThan(30);
  const lapack = Float64Array.of(-5, NaN, NaN, -5, 2, NaN);
  expect(probeQr(tall, { data: lapack, order: 'column', upperOnly: true })).toBeLessThan(30);
  for (let k = 0; k < 4; k++)
    expect(probeQr(tall, { data: data.with(k, data[k] + 1e-10) })).toBeGreaterThan(30);
});

it('alternates the contenders and leaves the warm-up out', async () => {
  let order = '';
  const contender = (name) => ({ name, run: async () => ((order += name), () => a) });
  const timings = await measure([contender('a'), contender('b')], () => 1, 2);
  expect(order).toBe('ab'.repeat(3 + 2));
  expect(timings.map(({ seconds }) => seconds.length)).toEqual([2, 2]);
});

it.each([31, NaN])('stops when a later run scores %d', async (bad) => {
  const ratios = [1, 1, bad];
  const timing = measure([{ name: 'peer', run: async () => () => a }], () => ratios.shift(), 2);
  await expect(timing).rejects.toThrow('peer gave a wrong answer');
});

it('takes the median and spread in numeric order', () => {
  expect(statistics([10, 2, 4])).toEqual({ median: 4, spread: 2 });
  expect(statistics([10, 2, 3, 5])).toEqual({ median: 4, spread: 2 });
});
