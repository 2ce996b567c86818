import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { inverse, inverseSync, solve, solveSync } from '../src/index.js';
import { overwritten, reported, settings } from './cases.js';

const SINGULAR = { name: 'TilewiseError', code: 'SINGULAR' };

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const n = 27;
  const options = { backend, tile: 8, threads: 2 };
  const conditioned = (condition) => t.conditioned({ rows: n, cols: n, condition, complex });
  const definite = t.positiveDefinite({ order: n, complex });
  const changed = (k, by) => ({ ...definite, data: definite.data.with(k, definite.data[k] + by) });

  it.each([
    ['positive definite', 'cholesky', false, definite],
    ['general', 'lu', false, conditioned(2e7)],
    ['indefinite only at its last minor', 'lu', false, changed(n * n - 1, -5)],
    ['unsymmetric only in its last row', 'lu', false, changed(n * n - 3, 1e-9)],
    ['tiny', 'lu', false, t.scaled(conditioned(2), 2 ** -972)],
    ['huge', 'lu', false, t.scaled(conditioned(2), 2 ** 972)],
    ['nearly singular', 'lu', true, conditioned(2e13)],
    ['too near to singular for LU', 'qr', true, conditioned(4e14)],
  ])('solves and inverts a matrix that is %s by %s', async (_, method, warns, a) => {
    const b = t.product(a, t.random({ rows: n, cols: 11, complex: !complex }));
    const solved = await reported((given) => solve(a, b, given), options);
    const refined = await reported((given) => solveSync(a, b, given), { ...options, refine: true });
    const inverted = await reported((given) => inverse(a, given), options);
    for (const { result } of [solved, refined]) expect(t.solveRatio(a, result, b)).toBeLessThan(30);
    expect(t.inverseRatio(a, inverted.result)).toBeLessThan(30);
    const warnings = warns ? [expect.stringMatching(/nearly singular.*e\+1[345]/)] : [];
    for (const report of [solved, refined, inverted]) expect(report).toMatchObject({ method, warnings });
  });

  it('calls a matrix singular for a zero row, a zero column or a lower rank', async () => {
    const a = conditioned(2);
    const thin = t.random({ rows: n, cols: n - 1, complex });
    const matrices = [
      ...[0, 13, n - 1].flatMap((k) => [
        overwritten(a, (i) => i === k, 0),
        overwritten(a, (_, j) => j === k, 0),
      ]),
      t.product(thin, t.random({ rows: n - 1, cols: n, seed: 2 })),
      t.product(thin, t.adjoint(thin)),
      t.scaled(a, 0),
    ];
    for (const [k, matrix] of matrices.entries()) {
      await expect(inverse(matrix, options), `matrix ${k}`).rejects.toMatchObject(SINGULAR);
      await expect(solve(matrix, new Float64Array(n).fill(1), options), `matrix ${k}`).rejects.toMatchObject(
        SINGULAR,
      );
    }
  });
});

// prettier-ignore
it.each([
  [[[0]]],
  [[[1, 2], [2, 4]]],
  [[[1, 2, 3], [4, 5, 6], [7, 8, 9]]],
  [[[0.1, 0.2, 0.3], [0.4, 0.5, 0.6], [0.7, 0.8, 0.9]]],
])('calls %j singular', (a) => {
  expect(() => inverseSync(a)).toThrow(expect.objectContaining(SINGULAR));
});

it('does not take rows of unequal scale for a singular matrix', async () => {
  // prettier-ignore
  const x = await solve([[1e-30, 2e-30], [3, 1]], [5e-30, 5], { onWarning: expect.unreachable });
  expect(t.maxDifference(x, Float64Array.of(1, 2))).toBeLessThan(1e-14);
});

it.each([1, -1])('refines the solution of %i times the Pascal matrix to the last digit', async (sign) => {
  const rows = [new Array(12).fill(sign)];
  while (rows.length < 12)
    rows.push(rows.at(-1).map((_, j, above) => above.slice(0, j + 1).reduce((s, v) => s + v)));
  // The factor 3 keeps the Cholesky factor from being exact.
  const a = t.scaled(t.fromRows(rows), 3);
  const ones = new Float64Array(12).fill(1);
  const error = async (refine) =>
    t.maxDifference(await solve(a, t.product(a, ones), { refine, onWarning() {} }), ones);
  expect(await error(false)).toBeGreaterThan(1e-11);
  expect(await error(true)).toBeLessThan(1e-15);
});
