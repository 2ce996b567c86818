import * as t from '@tilewise/testing';
import { expect } from 'vitest';
import { info, qr } from '../src/index.js';

/** The back ends that load here. `.ci/run` fails if the native one is not among them. */
export const backends = info()
  .backends.filter(({ problem }) => !problem)
  .map(({ name }) => name);

/** Every back end, real and complex. */
export const settings = backends.flatMap((backend) => [false, true].map((complex) => ({ backend, complex })));

/** A copy of `a` in which every entry that `pick(i, j)` chooses is `value`. */
export function overwritten(a, pick, value) {
  const change = (plane) => plane.map((old, k) => (pick(Math.floor(k / a.cols), k % a.cols) ? value : old));
  return { rows: a.rows, cols: a.cols, data: change(a.data), ...(a.imag && { imag: change(a.imag) }) };
}

/** Factors `a`, and holds Q and R to their shapes and to both of LAPACK's ratios. */
export async function expectQr(a, options, what = '') {
  const factor = await qr(a, options);
  const [q, r] = [await factor.q(), await factor.r()];
  const label = `${what} ${a.rows} x ${a.cols} ${JSON.stringify(options)}`;
  const short = Math.min(a.rows, a.cols);
  expect([q.rows, q.cols, r.rows, r.cols], label).toEqual([a.rows, short, short, a.cols]);
  expect(
    t.maxDifference(
      r,
      overwritten(r, (i, j) => j < i, 0),
    ),
    label,
  ).toBe(0);
  expect(t.qrRatio(a, q, r), label).toBeLessThan(30);
  expect(t.orthogonalityRatio(q), label).toBeLessThan(30);
  // For a tall matrix the ratios alone would pass a Q that misses part of the range of A.
  expect(t.maxDifference(t.product(q, r), a), label).toBeLessThanOrEqual(30 * a.rows * 2 ** -53 * t.norm1(a));
  return { factor, q, r };
}

/** The result of `call`, with its report. */
export async function reported(call, options = {}) {
  let report;
  const result = await call({ ...options, onReport: (given) => (report = given) });
  return { result, ...report };
}

export const relativeError = (x, exact) => t.maxDifference(x, exact) / t.norm1(exact);
