import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { lstsq, qr, testRatio } from '../src/index.js';
import { expectQr, overwritten, settings } from './cases.js';

const TILE = 8;
const SIZES = [0, 1, 2, 3, 5, TILE - 1, TILE, TILE + 1, 3 * TILE + 3];

/** LAPACK's kinds of test matrix. */
function kinds(rows, cols, complex) {
  const conditioned = (condition) => t.conditioned({ rows, cols, condition, complex });
  const a = conditioned(2);
  const zeroed = (k) => overwritten(a, (i, j) => i === k || j === k, 0);
  const short = Math.min(rows, cols);
  return {
    diagonal: overwritten(a, (i, j) => i !== j, 0),
    upper: overwritten(a, (i, j) => i > j, 0),
    lower: overwritten(a, (i, j) => i < j, 0),
    'condition 2': a,
    'condition 2e7': conditioned(2e7),
    'condition 4e14': conditioned(4e14),
    tiny: t.scaled(a, 2 ** -972),
    huge: t.scaled(a, 2 ** 972),
    'first zeroed': zeroed(0),
    'middle zeroed': zeroed(short >> 1),
    'last zeroed': zeroed(short - 1),
    zero: t.scaled(a, 0),
  };
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const options = { backend, tile: TILE, tree: 'greedy' };

  it.each(SIZES)('factors every kind of matrix of %i rows', async (rows) => {
    for (const [k, cols] of SIZES.entries()) {
      for (const [kind, a] of Object.entries(kinds(rows, cols, complex))) {
        await expectQr(a, { ...options, kernels: k % 2 ? 'tt' : 'ts' }, kind);
      }
    }
  });

  // prettier-ignore
  it.each([[43, 19], [19, 19], [11, 27]])('fits every kind of %i x %i matrix', async (rows, cols) => {
    for (const [kind, a] of Object.entries(kinds(rows, cols, complex))) {
      // As in LAPACK's tests, B is in the range of A: the ratio grows with ‖A‖·‖X‖ / ‖B‖.
      const b = t.product(a, t.random({ rows: cols, cols: 2, complex }));
      for (const refine of [false, true]) {
        const { x } = await lstsq(a, b, { ...options, refine, onWarning() {} });
        expect(t.leastSquaresRatio(a, x, b), `${kind}, refine: ${refine}`).toBeLessThan(30);
      }
    }
  });

  it('is clean after NaN has filled its reused memory', async () => {
    const a = t.random({ rows: 43, cols: 19, complex });
    const spoilt = overwritten(a, (i, j) => i >= 30 && j >= 11, NaN);
    await expect(qr(spoilt, options)).rejects.toMatchObject({ code: 'NOT_FINITE', row: 31, col: 12 });
    await expectQr(a, options);
  });

  // prettier-ignore
  it.each([[43, 19], [19, 19], [11, 27]])('applies the Q of a %i x %i matrix as the formed one does', async (rows, cols) => {
    const a = t.random({ rows, cols, complex });
    for (const more of [{}, { tree: 'flat', kernels: 'ts', tileRows: 13, threads: 3 }]) {
      const { factor, q } = await expectQr(a, { ...options, ...more });
      const full = await factor.q({ full: true });
      expect([full.rows, full.cols]).toEqual([rows, rows]);
      expect(t.orthogonalityRatio(full)).toBeLessThan(30);
      for (const complex of [false, true]) {
        const [b, c] = [rows, q.cols].map((height) => t.random({ rows: height, cols: 21, complex, seed: 2 }));
        expect(t.maxDifference(await factor.applyQ(b), t.product(full, b))).toBeLessThan(1e-13);
        expect(t.maxDifference(factor.applyQSync(b, { adjoint: true }), t.product(t.adjoint(full), b))).toBeLessThan(1e-13);
        expect(t.maxDifference(await factor.applyQ(c), t.product(q, c))).toBeLessThan(1e-13);
      }
      await expect(factor.applyQ([1, 2])).rejects.toMatchObject({ code: 'SHAPE' });
    }
  });
});

// prettier-ignore
it.each([
  [[[0, 1], [3, 2], [4, 0]]],
  [[[0, 0, 1], [3, 0, 2], [4, 0, 0]]],
])('takes a zero leading entry in %j', async (rows) => {
  const { r } = await expectQr(t.fromRows(rows), {});
  expect(Math.abs(r.get(0, 0))).toBeCloseTo(5, 14);
});

it('never needs m x m memory for a tall matrix', async () => {
  // The full Q would take 720 GB.
  const a = t.random({ rows: 300_000, cols: 2 });
  const { factor } = await expectQr(a, {});
  expect(
    t.maxDifference(await factor.solve(t.product(a, Float64Array.of(1, 2))), Float64Array.of(1, 2)),
  ).toBeLessThan(1e-13);
  await expect(factor.q({ full: true })).rejects.toMatchObject({ code: 'TOO_LARGE' });
});

it('gives the test ratios that plain loops give, for wrong answers', async () => {
  const [a, q, r, x, b] = [
    [20, 7],
    [20, 7],
    [7, 7],
    [7, 2],
    [20, 2],
  ].map(([rows, cols], seed) => t.random({ rows, cols, seed, complex: true }));
  expect((await testRatio.qr(a, q, r)) / t.qrRatio(a, q, r)).toBeCloseTo(1, 12);
  expect((await testRatio.orthogonality(q)) / t.orthogonalityRatio(q)).toBeCloseTo(1, 12);
  expect((await testRatio.leastSquares(a, x, b)) / t.leastSquaresRatio(a, x, b)).toBeCloseTo(1, 12);
});
