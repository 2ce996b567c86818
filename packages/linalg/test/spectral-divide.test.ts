import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as t from '@tilewise/testing';
import { describe, expect, test } from 'vitest';
import { perform } from '../src/call/perform.js';
import { LIMITS } from '../src/spectral/solvers/divide.js';
import { bidiagonalVectors, tridiagonalVectors } from '../src/spectral/solvers/vectors.js';
import { settings } from './cases.js';

const backends = [...new Set(settings.map(({ backend }) => backend))];

function dense(rows, cols, entry) {
  const data = new Float64Array(rows * cols);
  for (let k = 0; k < data.length; k++) data[k] = entry(Math.floor(k / cols), k % cols);
  return { rows, cols, data };
}

function solve(solver, [d, e], { count = d.length, limits = LIMITS, ...options } = {}) {
  const operation = {
    honours: [],
    *steps(work) {
      const { values, vectors, u = vectors, v = vectors } = yield* solver(work, d, e, count, limits);
      const copied = (view) => dense(view.rows, view.cols, (i, j) => view.get(i, j));
      return { values: values.slice(), u: copied(u), v: copied(v) };
    },
  };
  return perform(operation, options, undefined, undefined);
}

async function expectSolved(solver, [d, e], options, what) {
  const symmetric = solver === tridiagonalVectors;
  const { values, u, v } = await solve(solver, [d, e], options);
  const n = d.length;
  const a = dense(n, n, (i, j) =>
    i === j ? d[i] : j === i + 1 ? e[i] : symmetric && i === j + 1 ? e[j] : 0,
  );
  const label = `${what}, order ${n}`;
  expect(t.spectralRatio(a, u, values, v), label).toBeLessThan(30);
  expect(t.orthogonalityRatio(u), label).toBeLessThan(30);
  if (!symmetric) expect(t.orthogonalityRatio(v), label).toBeLessThan(30);
  const sorted = values.map((x) => (symmetric ? x : Math.abs(x))).sort();
  expect(
    values.every((x, k) => x === sorted[symmetric ? k : n - 1 - k]),
    label,
  ).toBe(true);
}

function matrices(n) {
  const noise = t.random({ rows: 2, cols: n, seed: n + 1 }).data;
  const of = (d, e) => [
    Float64Array.from({ length: n }, (_, i) => d(i, noise[i])),
    Float64Array.from({ length: Math.max(0, n - 1) }, (_, i) => e(i, noise[n + i])),
  ];
  const same = (entry) => of(entry, entry);
  return {
    random: same((_, x) => x),
    zero: same(() => 0),
    ones: same(() => 1),
    diagonal: of(
      (i) => (i % 3) - 1,
      () => 0,
    ),
    hollow: of(
      () => 0,
      (_, x) => x,
    ),
    holes: same((_, x) => (Math.abs(x) < 0.3 ? 0 : x)),
    clustered: of(
      () => 1,
      (_, x) => 1e-14 * x,
    ),
    glued: of(
      (i) => Math.abs((i % 11) - 5),
      (i) => (i % 11 === 10 ? 1e-12 : 1),
    ),
    falling: same((i, x) => x * 2 ** (-20 * i)),
    rising: same((i, x) => x * 8 ** (i - n)),
    wild: same((i, x) => (i === 0 ? 1 : x * 1e-300 ** Math.abs(x))),
    denormal: same((i, x) => (i === 0 ? 1 : x * 1e-320)),
    large: same((_, x) => x * 2 ** 100),
  };
}

describe.each([
  ['tridiagonal', tridiagonalVectors],
  ['bidiagonal', bidiagonalVectors],
])('the %s solver', (kind, solver) => {
  test.each(backends)('passes on hard spectra on %s', async (backend) => {
    for (const n of [0, 1, 2, 3, 7, 25, 26, 67])
      for (const [what, a] of Object.entries(matrices(n))) await expectSolved(solver, a, { backend }, what);
  });

  test.each([{ sweeps: 0 }, { steps: 0 }])(
    'goes on when an iteration reaches the limit %o',
    async (limit) => {
      for (const n of [2, 3, 4, 9, 41])
        for (const [what, a] of Object.entries(matrices(n)))
          await expectSolved(solver, a, { limits: { ...LIMITS, ...limit } }, what);
    },
  );

  test('gives the largest few as it gives them among all', async () => {
    for (const n of [9, 130]) {
      for (const a of [matrices(n).random, matrices(n).ones]) {
        const all = await solve(solver, a);
        for (const count of [0, 1, 7]) {
          const first = kind === 'tridiagonal' ? n - count : 0;
          const few = await solve(solver, a, { count });
          expect(few.values).toEqual(all.values.slice(first, first + count));
          for (const side of ['u', 'v']) {
            const errors = dense(
              n,
              count,
              (i, j) => few[side].data[i * count + j] - all[side].data[i * n + first + j],
            );
            expect(Math.max(...errors.data.map(Math.abs))).toBeLessThan(n * Number.EPSILON);
          }
        }
      }
    }
  });

  test.each(backends)('has the same bits on any number of threads on %s', async (backend) => {
    const a = matrices(400).ones;
    const alone = await solve(solver, a, { backend, threads: 1 });
    const helped = await solve(solver, a, { backend, threads: 3 });
    for (const side of ['u', 'v'])
      expect(helped[side].data.every((x, k) => x === alone[side].data[k])).toBe(true);
  });

  const data = process.env.TILEWISE_TEST_DATA;
  test.skipIf(!data)('passes on the smaller matrices of the STCollection', async () => {
    for (const name of readdirSync(join(data, 'spectra'))) {
      const [n, ...numbers] = readFileSync(join(data, 'spectra', name), 'utf8')
        .trim()
        .split(/\s+/)
        .map(Number);
      if (n > 250) continue;
      const column = (k, length) => Float64Array.from({ length }, (_, i) => numbers[3 * i + k]);
      await expectSolved(solver, [column(1, n), column(2, n - 1)], {}, name);
    }
  });
});
