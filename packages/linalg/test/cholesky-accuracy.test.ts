import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySync, inverse, solve, testRatio } from '../src/index.js';
import { overwritten, settings } from './cases.js';

const tile = 16;
const orders = [0, 1, 2, 3, 5, tile - 1, tile, tile + 1, 4 * tile + 7];

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const draw = (order, condition) => t.positiveDefinite({ order, condition, seed: order, complex });

  async function expectAccurate(a, options, scale = 1) {
    const b = t.scaled(t.random({ rows: a.rows, cols: 19, seed: 5, complex }), scale);
    const factor = await cholesky(a, options);
    const x = await inverse(a, options);
    const ratios = {
      'lower()': t.choleskyRatio(a, await factor.lower()),
      'factor.solve()': t.solveRatio(a, await factor.solve(b, options), b),
      'factor.inverse()': t.inverseRatio(a, await factor.inverse(options)),
      'solve()': t.solveRatio(a, await solve(a, b, options), b),
      'inverse()': t.inverseRatio(a, x),
    };
    for (const [call, ratio] of Object.entries(ratios))
      expect(ratio, `${call}, order ${a.rows}`).toBeLessThan(30);
    expect(t.maxDifference(x, t.adjoint(x))).toBe(0);
  }

  it.each([
    ['a diagonal matrix', (n) => overwritten(draw(n, 100), (i, j) => i !== j, 0), 1],
    ['condition 2', (n) => draw(n, 2), 1],
    ['condition 2e7', (n) => draw(n, 2e7), 1],
    ['condition 4e14', (n) => draw(n, 4e14), 1],
    ['norm 2^-972', (n) => draw(n, 2), 2 ** -972],
    ['norm 2^972', (n) => draw(n, 2), 2 ** 972],
  ])("meets LAPACK's ratios for %s at every size", async (_, make, scale) => {
    const options = { backend, tile, threads: 2, onWarning() {} };
    for (const order of orders) await expectAccurate(t.scaled(make(order), scale), options, scale);
  });

  it('meets them with tiles of any size', async () => {
    await expectAccurate(draw(11, 1e4), { backend, tile: 1 });
    const a = draw(131, 1e4);
    for (const size of [7, 50, 96, 1000, undefined]) await expectAccurate(a, { backend, tile: size });
  });

  it.each([
    [2e7, 0],
    [4e14, 2],
  ])('at condition %d gives %i warnings for a solve and an inverse', async (condition, count) => {
    const warnings = [];
    const options = { backend, tile, onWarning: (message) => warnings.push(message) };
    await solve(draw(40, condition), t.identity(40), options);
    await inverse(draw(40, condition), options);
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining('nearly singular')));
  });

  it('recovers a triangular matrix from its product with its adjoint', async () => {
    const below = overwritten(t.random({ rows: 41, cols: 41, complex }), (i, j) => j >= i, 0);
    for (let i = 0; i < 41; i++) below.data[i * 42] = 8 + i;
    const factor = await cholesky(t.product(below, t.adjoint(below)), { backend, tile });
    expect(t.maxDifference(await factor.lower(), below)).toBeLessThan(1e-13);
  });

  it('names the row and column that were zeroed', async () => {
    for (const order of orders.slice(1)) {
      const a = draw(order, 2);
      for (const k of [0, order >> 1, order - 1]) {
        const factoring = cholesky(
          overwritten(a, (i, j) => i === k || j === k, 0),
          { backend, tile, threads: 2 },
        );
        await expect(factoring).rejects.toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: k + 1 });
      }
    }
  });

  it.each([0, -972, 972])('gives the log-determinant and condition at norm 2^%i', async (exponent) => {
    const [order, condition] = [53, 1e6];
    const a = draw(order, condition);
    const factor = await cholesky(t.scaled(a, 2 ** exponent), { backend, tile });
    // The eigenvalues are a geometric sequence from 1 to 1 / condition.
    expect(factor.logDeterminant).toBeCloseTo(order * (exponent * Math.LN2 - Math.log(condition) / 2), 7);
    const x = await inverse(a);
    expect(t.inverseRatio(a, x)).toBeLessThan(30);
    // The estimate of ‖A⁻¹‖ is a lower bound.
    const overestimate = (await factor.rcond()) * t.norm1(a) * t.norm1(x);
    expect(overestimate).toBeGreaterThan(0.999);
    expect(overestimate).toBeLessThan(10);
  });

  it('solves when only one of the matrix and the right-hand side is complex', async () => {
    const a = draw(37, 100);
    const b = t.random({ rows: 37, cols: 3, complex: !complex });
    expect(t.solveRatio(a, await solve(a, b, { backend, tile }), b)).toBeLessThan(30);
    expect(t.solveRatio(a, choleskySync(a, { backend, tile }).solveSync(b), b)).toBeLessThan(30);
  });

  it.each([0, -972, 972])(
    'computes test ratios that agree with plain loops at norm 2^%i',
    async (exponent) => {
      const a = t.scaled(draw(45, 10), 2 ** exponent);
      const b = t.scaled(t.random({ rows: 45, cols: 3, complex }), 2 ** exponent);
      const factor = await cholesky(a, { backend });
      for (const [name, answer, ...rest] of [
        ['cholesky', await factor.lower()],
        ['solve', await factor.solve(b), b],
        ['inverse', await factor.inverse()],
      ]) {
        expect(await testRatio[name](a, answer, ...rest, { backend }), name).toBeLessThan(30);
        const wrong = t.scaled(answer, 1 + 1e-6);
        const ratio = await testRatio[name](a, wrong, ...rest, { backend });
        expect(ratio / t[`${name}Ratio`](a, wrong, ...rest), name).toBeCloseTo(1, 3);
      }
    },
  );
});
