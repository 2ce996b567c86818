import { adjoint, maxDifference, norm1, product, random, sameBits } from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { lstsq } from '../src/index.js';
import { settings } from './cases.js';

/** A matrix of the given rank, whose column j repeats column `source(j)` of a random one. */
function repeating(rows, cols, rank, complex, source) {
  const base = random({ rows, cols: rank, seed: 1, complex });
  const pick = (plane) =>
    plane &&
    Float64Array.from(
      { length: rows * cols },
      (_, k) => plane[Math.floor(k / cols) * rank + source(k % cols)],
    );
  return { rows, cols, data: pick(base.data), imag: pick(base.imag) };
}

const lowRank = (rows, cols, rank, complex) =>
  product(random({ rows, cols: rank, seed: 1, complex }), random({ rows: rank, cols, seed: 2, complex }));

const CASES = [
  ['300 x 200', 150, (complex) => lowRank(300, 200, 150, complex)],
  ['60 x 900', 40, (complex) => lowRank(60, 900, 40, complex)],
  [
    '200 x 200, with each column five times in a row',
    40,
    (complex) => repeating(200, 200, 40, complex, (j) => Math.floor(j / 5)),
  ],
  [
    '200 x 200, with one column 101 times',
    100,
    (complex) => repeating(200, 200, 100, complex, (j) => Math.max(0, j - 100)),
  ],
  ['200 x 200, with one column throughout', 1, (complex) => repeating(200, 200, 1, complex, () => 0)],
];

describe.each(settings)('with %j', ({ backend, complex }) => {
  it.each(CASES)('gives the shortest answer for %s, of rank %i', async (_, rank, make) => {
    const a = make(complex);
    // Of all the solutions, the shortest is the one in the range of Aᴴ.
    const shortest = product(adjoint(a), random({ rows: a.rows, cols: 2, seed: 3, complex }));
    const warnings = [];
    const fit = await lstsq(a, product(a, shortest), { backend, onWarning: (text) => warnings.push(text) });
    expect(fit.rank).toBe(rank);
    expect(warnings).toEqual([expect.stringContaining(`the rank is ${rank}`)]);
    expect(maxDifference(fit.x, shortest)).toBeLessThan(1e-12 * norm1(shortest));
  });

  it('leaves a residual that is orthogonal to A, with the same bits on any threads', async () => {
    const a = lowRank(300, 200, 150, complex);
    const b = random({ rows: 300, cols: 1, seed: 4, complex });
    const options = { backend, tile: 48, tree: 'greedy', onWarning() {} };
    const { x } = await lstsq(a, b, { ...options, threads: 1 });
    const normal = product(adjoint(a), b);
    expect(maxDifference(product(adjoint(a), product(a, x)), normal)).toBeLessThan(1e-12 * norm1(normal));
    expect(sameBits((await lstsq(a, b, { ...options, threads: 3 })).x, x)).toBe(true);
  });
});
