import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeMatrix } from '@tilewise/io';
import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { load, workspace } from './run.js';

const { path, run, json } = workspace();
const EPSILON = 2 ** -53;
const DEFINITE = [
  'bcsstk01.mtx',
  'nos5.mtx.gz',
  '494_bus.mtx',
  '1138_bus.mtx.gz',
  'mhd1280b.mtx',
  'bcsstk14.mtx',
  'bcsstk13.mtx',
  'bcsstk15.mtx',
];

async function take(name) {
  const matrix = await load(path(name));
  rmSync(path(name));
  return matrix;
}

describe.skipIf(!t.testData)('public matrices', () => {
  const file = (name) => join(t.testData, 'matrices', name);
  const expected = () => JSON.parse(readFileSync(join(t.testData, 'expected.json'), 'utf8')).matrices;

  it('lists every positive definite one', () => {
    const names = Object.entries(expected()).flatMap(([name, { kind }]) =>
      /^[sh]pd$/.test(kind) ? name : [],
    );
    expect(names.sort()).toEqual(DEFINITE.toSorted());
  });

  it.each(DEFINITE)('factors, solves and inverts %s', async (name) => {
    const { shape, logdet, trace_inverse } = expected()[name];
    const n = shape[0];
    const a = await load(file(name));
    const v = t.random({ rows: n, cols: 1, complex: Boolean(a.imag) });
    const b = t.product(a, v);
    await writeMatrix(path('b.npy'), b);

    const factored = await json('cholesky', file(name), '--check', '-o', 'l.npy');
    const solved = await json('solve', file(name), 'b.npy', '--check', '-o', 'y.npy');
    const inverted = await json('inverse', file(name), '--check', '-o', 'x.npy');
    for (const summary of [factored, solved, inverted]) {
      expect(summary).toMatchObject({ rows: n, cols: n });
      expect(summary.testRatio).toBeLessThan(30);
    }
    const [l, y, x] = [await take('l.npy'), await take('y.npy'), await take('x.npy')];

    expect(factored.logDeterminant / logdet).toBeCloseTo(1, 12);
    let trace = 0;
    for (let i = 0; i < n; i++) trace += x.data[i * n + i];
    expect(trace / trace_inverse).toBeCloseTo(1, 9);
    expect(t.solveRatio(a, y, b)).toBeLessThan(30);

    // Plain loops cannot afford the other two ratios for large n, so the residuals are applied to v.
    const bound = 30 * n * t.norm1(a) * EPSILON;
    const projected = t.adjoint(t.product(t.adjoint(v), l));
    expect(t.maxDifference(t.product(l, projected), b)).toBeLessThan(bound);
    expect(t.maxDifference(t.product(a, t.product(x, v)), v)).toBeLessThan(bound * t.norm1(x));
    if (n < 500) {
      expect(t.choleskyRatio(a, l)).toBeLessThan(30);
      expect(t.inverseRatio(a, x)).toBeLessThan(30);
    }
  });

  it('says how to name an array of a NumPy archive, and reads it', async () => {
    const archive = join(t.testData, 'formats/npy/compressed.npz');
    expect((await run(['cholesky', archive])).stderr).toContain('FILE.npz:MEMBER');
    expect((await run(['cholesky', `${archive}:floats`])).stderr).toMatch(/:floats: .*square, but is 2 x 1/);
  });

  it('refuses the indefinite one at leading minor 7', async () => {
    const { status, stderr } = await run(['cholesky', file('tumorAntiAngiogenesis_2.mtx')]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/tumorAntiAngiogenesis_2\.mtx: .*order 7 /);
  });
});
