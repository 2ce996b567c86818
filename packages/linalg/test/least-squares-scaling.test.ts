import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { lstsq, lstsqSync, qr, qrSync } from '../src/index.js';
import { backends, reported, settings } from './cases.js';
import { exactFit, exactResidual, realRows, realVector, termSizes } from './exact.js';

const EPSILON = 2 ** -53;
const SEEDS = Array.from({ length: 12 }, (_, seed) => seed);
const length = (values) => Math.hypot(...values);
const uniform = (count, seed) => t.random({ rows: count, cols: 1, seed: seed + 500 }).data.map(Math.abs);
const powers = (count, seed) => uniform(count, seed).map((u) => 10 ** Math.round(15 * u));

/** A matrix whose entries `entry(get, i, j)` makes from each plane of `a`. */
function remade(a, cols, entry) {
  const plane = (from) =>
    Float64Array.from({ length: a.rows * cols }, (_, k) =>
      entry((i, j) => from[i * a.cols + j], Math.floor(k / cols), k % cols),
    );
  return { rows: a.rows, cols, data: plane(a.data), ...(a.imag && { imag: plane(a.imag) }) };
}
const byRows = (a, scales) => remade(a, a.cols, (get, i, j) => get(i, j) * scales[i]);
const byColumns = (a, scales) => remade(a, a.cols, (get, i, j) => get(i, j) * scales[j]);

/** Each spoils a problem of independent columns. */
const SPOILERS = {
  'nothing changed': (a, b) => [a, b],
  'scaled rows': (a, b, seed) => [a, b].map((each) => byRows(each, powers(a.rows, seed))),
  'scaled columns': (a, b, seed) => [byColumns(a, powers(a.cols, seed + 50)), b],
  'scaled rows and columns': (a, b, seed) =>
    SPOILERS['scaled columns'](...SPOILERS['scaled rows'](a, b, seed), seed),
  'a few heavy rows with zeros': (a, b, seed) => {
    const weights = powers(a.rows, seed).map((weight, i) => (i % 7 === 3 ? weight : 1));
    const sparse = remade(a, a.cols, (get, i, j) =>
      weights[i] > 1 && (i + j + seed) % 3 > 0 ? 0 : get(i, j),
    );
    return [sparse, b].map((each) => byRows(each, weights));
  },
  'offset columns': (a, b, seed) => [
    remade(a, a.cols, (get, i, j) => (j === 0 ? 1 : get(i, j) + ((j + seed) % 2) * 1e9)),
    b,
  ],
};

/** Adds copies of some columns in other units, and the sum of two. */
function withRepeats(a, seed) {
  const units = [1000, 1 / 3600, 2.54e12 ** (seed % 3)];
  return remade(a, a.cols + 4, (get, i, j) => {
    const k = j - a.cols;
    return k < 0 ? get(i, j) : k < 3 ? units[k] * get(i, (k + seed) % a.cols) : 0.5 * get(i, 1) + get(i, 1);
  });
}

const VARIANTS = [{}, { tile: 3, threads: 2 }, { tile: 4, tree: 'greedy', refine: true }];

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const problem = (rows, cols, kind, seed) =>
    SPOILERS[kind](
      t.random({ rows, cols, complex, seed }),
      t.random({ rows, cols: 1, complex, seed: seed + 99 }),
      seed,
    );

  describe.each(Object.keys(SPOILERS))('with %s', (kind) => {
    it.each([
      [24, 5],
      [5, 5],
    ])('fits %i x %i as well as exact arithmetic, with or without repeats', async (rows, cols) => {
      for (const seed of SEEDS) {
        const [a, b] = problem(rows, cols, kind, seed);
        const [lines, right] = [realRows(a), realVector(b)];
        const best = exactFit(lines, right);
        const least = length(exactResidual(lines, best, right));
        const noise = EPSILON * length(termSizes(lines, best, right));
        for (const given of [a, withRepeats(a, seed)]) {
          const options = { backend, onWarning() {}, ...VARIANTS[seed % 3] };
          const fit = await lstsq(given, b, options);
          const fromFactor = await (await qr(given, options)).solve(b);
          const label = `seed ${seed}, ${given.cols} columns`;
          const [reached, also] = [fit.x, fromFactor].map((x) =>
            length(exactResidual(realRows(given), realVector(x), right)),
          );
          const allowed = 300 * noise + 1e-10 * length(right) * (given === a ? 0 : 1);
          expect(Math.max(reached, also) - least, label).toBeLessThan(allowed);
          expect(Math.abs(fit.residualNorm - reached), label).toBeLessThan(
            1e-6 * reached + 1e4 * EPSILON * length(right),
          );
          if (rows > cols) expect(fit.rank, label).toBe(cols);
        }
      }
    });

    it('solves a wide system to the digits that its best square part allows', async () => {
      for (const seed of SEEDS) {
        const [a, b] = problem(4, 11, kind, seed);
        const { x } = await lstsq(a, b, { backend, onWarning() {}, ...VARIANTS[seed % 3] });
        const [square, right] = [realRows(remade(a, 4, (get, i, j) => get(i, j))), realVector(b)];
        const noise = EPSILON * length(termSizes(square, exactFit(square, right), right));
        const reached = length(exactResidual(realRows(a), realVector(x), right));
        expect(reached, `seed ${seed}`).toBeLessThan(300 * noise + 1e-10 * length(right));
      }
    });
  });

  it.each(['scaled rows', 'scaled rows and columns', 'a few heavy rows with zeros'])(
    'keeps the digits of x with %s',
    async (kind) => {
      for (const seed of SEEDS) {
        const [a, b] = problem(30, 7, kind, seed);
        const best = exactFit(realRows(a), realVector(b));
        const units = kind.includes('columns') ? powers(7, seed + 50) : new Float64Array(7).fill(1);
        const { result, warnings } = await reported((given) => lstsq(a, b, given), {
          backend,
          ...VARIANTS[seed % 3],
        });
        const inUnits = (values) => length(values.map((value, j) => value * units[j % 7]));
        expect(
          inUnits(realVector(result.x).map((value, j) => value - best[j])) / inUnits(best),
          `seed ${seed}`,
        ).toBeLessThan(1e-12);
        expect(warnings, `seed ${seed}`).toEqual([]);
      }
    },
  );
});

describe.each(backends)('on %s', (backend) => {
  it.each([1e4, 1e10, 1e14, 1e18, 1e100])('holds a line to a point of weight %d', async (w) => {
    // prettier-ignore
    const [a, b] = [[[1, 0], [1, 1], [1, 2], [w, 3 * w]], [1, 2, 2, 4 * w]];
    const { result, warnings } = await reported((given) => lstsq(a, b, given), { backend });
    const limit = Math.max(1e-12, 1 / w ** 2);
    for (const x of [result.x, qrSync(a, { backend }).solveSync(b), qrSync(a).solveSync(b)])
      expect(t.maxDifference(x, Float64Array.of(11 / 14, 15 / 14))).toBeLessThan(limit);
    expect([result.rank, warnings]).toEqual([2, []]);
  });

  it('keeps the digits of the other coefficients when a heavy row pins one', () => {
    // prettier-ignore
    const [a, b] = [[[1, 0], [1, 1], [1, 2], [0, 1e12]], [1, 2, 4, 1.1e12]];
    expect(t.maxDifference(lstsqSync(a, b, { backend }).x, Float64Array.of(7 / 3 - 1.1, 1.1))).toBeLessThan(
      1e-14,
    );
  });

  it('gives the standard errors of weighted rows in the order of the columns', () => {
    // prettier-ignore
    const [a, b] = [[[1, 0], [1, 0], [1, 0], [0, 1e9]], [1, 2, 3, 5e9]];
    const mixed = a.map(([x, y]) => [x + y, y]);
    const { x, standardErrors } = lstsqSync(mixed, b, { backend, standardErrors: true });
    expect([...x, ...standardErrors]).toEqual(
      [2, 3, 3 ** -0.5, 3 ** -0.5].map((value) => expect.closeTo(value, 10)),
    );
  });

  it('does not take a row of rounding noise for a rank', () => {
    const a = [-0.1, 0.1 + 0.2 - 0.3, 0.1].map((x, i) => [x, i === 1 ? 0 : 3 * x]);
    expect(lstsqSync(a, [1, 2, 3], { backend, onWarning() {} }).rank).toBe(1);
  });

  it('fits start, end and duration', async () => {
    const durations = uniform(40, 1).map((u) => Math.round(5000 * u));
    const a = [...durations].map((duration, i) => [
      1,
      1.7e12 + 977e3 * i,
      1.7e12 + 977e3 * i + duration,
      duration,
    ]);
    const b = a.map(([, start, , duration]) => 3 + (start - 1.7e12) / 977e3 + duration / 1000);
    const { result, warnings } = await reported((given) => lstsq(a, b, given), { backend });
    expect(length(exactResidual(a, result.x, b))).toBeLessThan(1e-6);
    expect([result.rank, warnings]).toEqual([3, [expect.stringContaining('rank is 3')]]);
  });

  it('says when it gives the answer that is shortest in scaled columns', async () => {
    const a = [0, 1, 2, 3, 4].map((k) => [1, 1.7e9 + 3600 * k, 1.7e12 + 3.6e6 * k]);
    const { result, warnings } = await reported((given) => lstsq(a, [1, 2, 3, 4, 5], given), { backend });
    expect(warnings).toEqual([expect.stringContaining('scaled to length 1')]);
    expect([3600 * result.x[1], 3.6e6 * result.x[2]]).toEqual(
      [0.5, 0.5].map((half) => expect.closeTo(half, 8)),
    );
  });
});
