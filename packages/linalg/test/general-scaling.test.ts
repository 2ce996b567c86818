import { join } from 'node:path';
import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { readMatrix } from '../../io/src/index.js';
import { determinant, inverse, solve, solveSync } from '../src/index.js';
import { backends, overwritten, reported, settings } from './cases.js';
import { componentwiseRatio, growing, powersOfTen, ROUNDING, weighted } from './square.js';

const SINGULAR = expect.objectContaining({ code: 'SINGULAR' });

/** Random where `keep` says, with a diagonal that makes it well conditioned. */
function patterned(keep) {
  return (n, seed, complex) => {
    const a = overwritten(
      t.random({ rows: n, cols: n, seed, complex }),
      (i, j) => i !== j && !keep(i, j, n),
      0,
    );
    for (let k = 0; k < n; k++) a.data[k * (n + 1)] = 1 + t.norm1(a.data.subarray(k * n, (k + 1) * n));
    return a;
  };
}

const KINDS = {
  dense: (n, seed, complex) => t.conditioned({ rows: n, cols: n, condition: 100, seed, complex }),
  tridiagonal: patterned((i, j) => Math.abs(i - j) === 1),
  upper: patterned((i, j) => i < j),
  lower: patterned((i, j) => i > j),
  sparse: patterned((i, j, n) => j === (7 * i + 3) % n || j === (i * i + 1) % n),
  diagonal: patterned(() => false),
  definite: (order, seed, complex) => t.positiveDefinite({ order, seed, complex }),
  'sparse definite'(n, seed, complex) {
    const half = patterned((i, j) => i === j + 1)(n, seed, complex);
    return t.product(half, t.adjoint(half));
  },
};

/** The scales of the rows and of the columns. */
function scalings(n, seed) {
  const most = seed % 2 ? 15 : 8;
  const [some, others, none] = [
    powersOfTen(n, most, seed),
    powersOfTen(n, most, ~seed),
    powersOfTen(n, 0, 1),
  ];
  return { rows: [some, none], columns: [none, some], both: [some, others], symmetric: [some, some] };
}

const SEEDS = [1, 2, 3];

describe.each(settings)('scaled systems on $backend, complex: $complex', ({ backend, complex }) => {
  const options = { backend, tile: 16, threads: 1 };

  it.each(Object.keys(KINDS))('solves a %s matrix in any units, with no warning', async (kind) => {
    const faults = [];
    for (const n of [3, 10, 70]) {
      for (const seed of SEEDS) {
        const plain = KINDS[kind](n, seed, complex);
        const exact = t.random({ rows: n, cols: seed % 3 === 0 ? 9 : 1, seed, complex });
        for (const [name, [rows, cols]] of Object.entries(scalings(n, seed))) {
          const a = weighted(plain, (i, j) => rows[i] * cols[j]);
          // The unknowns are in the units of their columns, and then they are not.
          for (const inUnits of [true, false]) {
            const b = t.product(
              a,
              weighted(exact, (i) => (inUnits ? 1 / cols[i] : 1)),
            );
            const label = `n ${n}, seed ${seed}, ${name}, ${inUnits}`;
            const { result, warnings } = await reported((given) => solve(a, b, given), options).catch(
              (error) => {
                throw new Error(label, { cause: error });
              },
            );
            const ratio = componentwiseRatio(a, result, b);
            const error = inUnits
              ? t.maxDifference(
                  weighted(result, (i) => cols[i]),
                  exact,
                )
              : 0;
            if (!(ratio <= 1 && error < 1e-11) || warnings.length)
              faults.push(`${label}: ${ratio} ${error} ${warnings}`);
          }
        }
      }
    }
    expect(faults).toEqual([]);
  });

  it.each(Object.keys(KINDS))('inverts a %s matrix in any units, with no warning', async (kind) => {
    const faults = [];
    for (const n of [3, 10, 40]) {
      const plain = KINDS[kind](n, n, complex);
      for (const [name, [rows, cols]] of Object.entries(scalings(n, 1))) {
        const a = weighted(plain, (i, j) => rows[i] * cols[j]);
        const { result, warnings } = await reported((given) => inverse(a, given), options);
        // A sparse matrix that is scaled on both sides has many good scalings, and nothing singles out the original.
        const isAmbiguous = (name === 'both' || name === 'symmetric') && /sparse|tridiagonal/.test(kind);
        const ratio = isAmbiguous
          ? t.inverseRatio(a, result)
          : t.inverseRatio(
              plain,
              weighted(result, (i, j) => cols[i] * rows[j]),
            );
        if (!(ratio < 30) || warnings.length) faults.push(`n ${n}, ${name}: ${ratio} ${warnings}`);
      }
    }
    expect(faults).toEqual([]);
  });

  it('corrects many columns of a sparse system, though most of B is zero', async () => {
    for (const seed of SEEDS) {
      const band = overwritten(
        t.random({ rows: 70, cols: 70, seed, complex }),
        (i, j) => Math.abs(i - j) > 1,
        0,
      );
      const [rows, cols] = scalings(70, seed).both;
      const [a, b] = [weighted(band, (i, j) => rows[i] * cols[j]), t.identity(70)];
      expect(componentwiseRatio(a, await solve(a, b, options), b)).toBeLessThan(1);
    }
  });

  it('corrects a scaled positive definite system, whose factor fills in', async () => {
    for (const seed of SEEDS) {
      const half = KINDS.sparse(70, seed, complex);
      const [units, sizes] = scalings(70, seed).both;
      const a = weighted(t.product(half, t.adjoint(half)), (i, j) => units[i] * units[j]);
      const b = t.product(
        a,
        weighted(t.random({ rows: 70, cols: 2, seed }), (i) => sizes[i]),
      );
      const { result, method } = await reported((given) => solve(a, b, given), {
        ...options,
        triangle: 'upper',
      });
      expect(method).toBe('cholesky');
      expect(componentwiseRatio(a, result, b)).toBeLessThan(1);
    }
  });

  it('solves with columns that are offset by 10⁹', async () => {
    for (const seed of SEEDS) {
      const a = t.random({ rows: 30, cols: 30, seed, complex });
      a.data.forEach((_, k) => (a.data[k] += k % 30 < seed ? 1e9 : 0));
      const b = t.random({ rows: 30, cols: 3 * seed, complex });
      expect(componentwiseRatio(a, await solve(a, b, { ...options, onWarning() {} }), b)).toBeLessThan(1);
    }
  });

  it('calls a singular matrix singular in any units', () => {
    const passed = [];
    for (const n of [3, 10, 40]) {
      for (const seed of SEEDS) {
        const thin = t.random({ rows: n, cols: n - 1, seed, complex });
        const repeated = t.random({ rows: n, cols: n, seed, complex });
        for (const plane of [repeated.data, repeated.imag]) plane?.copyWithin(n, 0, n);
        const matrices = [
          t.product(thin, t.random({ rows: n - 1, cols: n, seed: ~seed })),
          t.product(thin, t.adjoint(thin)),
          repeated,
          t.adjoint(repeated),
        ];
        for (const [k, plain] of matrices.entries()) {
          for (const [name, [rows, cols]] of Object.entries(scalings(n, seed))) {
            try {
              solveSync(
                weighted(plain, (i, j) => rows[i] * cols[j]),
                rows,
                { ...options, onWarning() {} },
              );
              passed.push(`n ${n}, seed ${seed}, matrix ${k}, ${name}`);
            } catch (error) {
              expect(error).toEqual(SINGULAR);
            }
          }
        }
      }
    }
    expect(passed).toEqual([]);
  });
});

describe.each(backends)('known systems on %s', (backend) => {
  const penalty = (p) => [
    [
      [p, -0.5, 0],
      [-1.5, 2, -0.5],
      [0, -1.5, p],
    ],
    [p, 0, 3 * p],
    [1, 1.5, 3],
    1e-14,
  ];

  it.each([
    [
      [
        [1, 2, 1],
        [2, 1, 3],
        [1e11, 1e11, 2e11],
      ],
      [8, 13, 9e11],
      [1, 2, 3],
      1e-14,
    ],
    penalty(1e16),
    penalty(1e30),
    [
      [
        [1e-200, 1e200],
        [1e-200, 3e200],
      ],
      [2, 4],
      [1e200, 1e-200],
      1e185,
    ],
    [
      [
        [1, 2],
        [3, 4],
      ],
      [5, 11],
      [1, 2],
      8 * ROUNDING,
    ],
  ])('solves %j', async (a, b, exact, limit) => {
    const { result, ...report } = await reported((given) => solve(a, b, given), { backend });
    expect(t.maxDifference(Float64Array.from(result), Float64Array.from(exact))).toBeLessThanOrEqual(limit);
    expect(report).toMatchObject({ method: 'lu', warnings: [] });
  });

  it.each([5, 12, 30, 100])("solves and inverts Wilkinson's matrix of order %i", async (n) => {
    const [a, b] = [growing(n), t.random({ rows: n, cols: 2 })];
    const solved = await reported((given) => solve(a, b, given), { backend });
    const inverted = await reported((given) => inverse(a, given), { backend });
    expect(componentwiseRatio(a, solved.result, b)).toBeLessThan(1);
    expect(t.inverseRatio(a, inverted.result)).toBeLessThan(30);
    expect([...solved.warnings, ...inverted.warnings]).toEqual([]);
  });

  it.runIf(t.testData).each([
    ['west0479', 307.6175962917],
    ['olm500', 2019.9959161512],
    ['bp_1200', 305.7983503636],
  ])('solves %s, and finds its determinant', async (name, logAbs) => {
    const { rows, cols, data, order } = await readMatrix(join(t.testData, 'general', `${name}.mtx`));
    const a = order === 'column' ? t.adjoint({ rows, cols, data }) : { rows, cols, data };
    const b = t.product(a, new Float64Array(a.cols).fill(1));
    const { result, ...report } = await reported((given) => solve(a, b, given), { backend });
    expect(componentwiseRatio(a, result, b)).toBeLessThan(1);
    expect(report).toMatchObject({ method: 'lu', warnings: [] });
    expect(await determinant(a, { backend })).toMatchObject({ sign: 1, logAbs: expect.closeTo(logAbs, 8) });
  });
});

describe('the method option', () => {
  const [definite, general] = [KINDS.definite(20, 1, false), KINDS.dense(20, 1, false)];
  const b = t.random({ rows: 20, cols: 2 });

  it.each([
    [{ method: 'auto' }, 'cholesky', definite],
    [{ method: 'auto' }, 'lu', general],
    [{ method: 'cholesky' }, 'cholesky', definite],
    [{ method: 'lu' }, 'lu', definite],
    [{ method: 'qr' }, 'qr', definite],
    [{ method: 'qr' }, 'qr', general],
    [{ tree: 'greedy' }, 'qr', general],
  ])('%j gives %s', async (options, method, a) => {
    const solved = await reported((given) => solve(a, b, given), options);
    const inverted = await reported((given) => inverse(a, given), options);
    expect(t.solveRatio(a, solved.result, b)).toBeLessThan(30);
    expect(t.inverseRatio(a, inverted.result)).toBeLessThan(30);
    for (const report of [solved, inverted]) expect(report).toMatchObject({ method, warnings: [] });
  });

  it('keeps to the method that is named', async () => {
    const refused = (a, method, code) => expect(solve(a, b, { method })).rejects.toMatchObject({ code });
    await refused(general, 'cholesky', 'NOT_SYMMETRIC');
    await refused(t.scaled(definite, -1), 'cholesky', 'NOT_POSITIVE_DEFINITE');
    await refused(general, 'svd', 'OPTION');
    await refused(
      weighted(general, (i) => Math.sign(i)),
      'lu',
      'SINGULAR',
    );
    for (const [a, warning] of [
      [growing(100), 'grew'],
      [t.conditioned({ rows: 27, cols: 27, condition: 2e14 }), 'nearly singular'],
    ]) {
      const report = await reported((given) => inverse(a, given), { method: 'lu' });
      expect(report).toMatchObject({ method: 'lu', warnings: [expect.stringContaining(warning)] });
    }
  });
});
