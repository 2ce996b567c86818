import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { determinant, determinantSync, lu, luSync } from '../src/index.js';
import { overwritten, reported, settings } from './cases.js';
import { growing, powersOfTen, ROUNDING, tabulated, weighted } from './square.js';

const code = (name) => expect.objectContaining({ name: 'TilewiseError', code: name });

function permuted(a, order) {
  const pick = (plane) => plane.map((_, k) => plane[order[Math.floor(k / a.cols)] * a.cols + (k % a.cols)]);
  return { ...a, data: pick(a.data), ...(a.imag && { imag: pick(a.imag) }) };
}

/** Holds the factors to their shapes, to partial pivoting and to ‖LU − PA‖ / (n ‖A‖ ε) < 30. */
async function expectLu(a, options, what = '') {
  const factor = await lu(a, options);
  const [l, u] = [await factor.lower(), await factor.upper()];
  const label = `${what} ${a.rows} x ${a.cols}, tile ${options.tile}`;
  const short = Math.min(a.rows, a.cols);
  expect([l.rows, l.cols, u.rows, u.cols], label).toEqual([a.rows, short, short, a.cols]);
  expect([...factor.permutation.toSorted()], label).toEqual([...new Array(a.rows).keys()]);
  const fits = (value, k) => {
    const [i, j, size] = [Math.floor(k / short), k % short, Math.hypot(value, l.imag?.[k] ?? 0)];
    return i === j ? value === 1 && size === 1 : size <= (i < j ? 0 : l.imag ? Math.SQRT2 : 1);
  };
  expect(l.data.every(fits), label).toBe(true);
  expect(t.norm1(weighted(u, (i, j) => (i > j ? 1 : 0))), label).toBe(0);
  const { data, imag } = permuted(a, factor.permutation);
  const product = t.product(l, u);
  const gap = { ...product, data: product.data.map((value, k) => value - data[k]) };
  if (product.imag) gap.imag = product.imag.map((value, k) => value - imag[k]);
  expect(t.norm1(gap) / (t.norm1(a) || 1), label).toBeLessThanOrEqual(30 * a.cols * ROUNDING);
  return { factor, l, u };
}

describe.each(settings)('LU on $backend, complex: $complex', ({ backend, complex }) => {
  const options = { backend, tile: 8, threads: 2 };
  const some = (rows, cols, seed = 1) => t.random({ rows, cols, seed, complex });
  const n = 27;

  it.each([1, 2, 3, 5, 7, 8, 9, 27])("factors LAPACK's test matrices of order %i", async (order) => {
    const conditioned = (condition) => t.conditioned({ rows: order, cols: order, condition, complex });
    const a = conditioned(2);
    const matrices = [
      ...[(i, j) => i !== j, (i, j) => i > j, (i, j) => i < j].map((pick) => overwritten(a, pick, 0)),
      ...[2, 2e7, 4e14].map(conditioned),
      ...[-972, 972].map((power) => t.scaled(a, 2 ** power)),
    ];
    for (const [k, matrix] of matrices.entries()) await expectLu(matrix, options, `matrix ${k}`);
    for (const k of [0, order >> 1, order - 1]) {
      const { factor, u } = await expectLu(
        overwritten(a, (i, j) => i === k || j === k, 0),
        options,
      );
      expect(Math.abs(u.data[k * (order + 1)])).toBe(0);
      expect(await factor.rcond()).toBe(0);
      await expect(factor.inverse()).rejects.toEqual(code('SINGULAR'));
      await expect(factor.solve(some(order, 1))).rejects.toEqual(code('SINGULAR'));
    }
  });

  it('factors every shape', async () => {
    const sides = [0, 1, 3, 8, 9, 21, 70];
    for (const tile of [undefined, 8])
      for (const rows of sides) for (const cols of sides) await expectLu(some(rows, cols), { backend, tile });
    await expectLu(some(7, 6), { backend, tile: 1 });
    await expectLu(some(150, 131), { backend, tile: 64 });
    await expectLu(some(5000, 3), { backend });
  });

  it('gives the same bits on any number of threads', async () => {
    const [a, b] = [some(330, 330), some(330, 40, 2)];
    const results = [];
    for (const threads of [1, 2, 3]) {
      const factor = await lu(a, { backend, tile: 48, threads });
      results.push([
        await factor.lower(),
        await factor.upper(),
        await factor.solve(b),
        await factor.inverse(),
      ]);
    }
    for (const other of results)
      expect(other.map((x, k) => t.sameBits(x, results[0][k]))).not.toContain(false);
  });

  it.each([1, 2 ** -972, 2 ** 972])(
    'solves, inverts and estimates the condition at norm %d',
    async (norm) => {
      const a = t.scaled(t.conditioned({ rows: n, cols: n, condition: 2e7, complex }), norm);
      for (const factor of [await lu(a, options), luSync(a, { backend })]) {
        for (const adjoint of [false, true]) {
          for (const cols of [1, 19]) {
            const op = adjoint ? t.adjoint(a) : a;
            const b = t.product(op, t.random({ rows: n, cols, complex: cols > 1 }));
            expect(t.solveRatio(op, await factor.solve(b, { adjoint }), b)).toBeLessThan(30);
          }
        }
        const x = factor.inverseSync();
        expect(t.inverseRatio(a, x)).toBeLessThan(30);
        const excess = (await factor.rcond()) * t.norm1(a) * t.norm1(x);
        expect(excess).toBeGreaterThan(0.5);
        expect(excess).toBeLessThan(5);
      }
    },
  );

  it('does not take a nearly singular matrix for a singular one', async () => {
    for (const order of [2, 5, 27, 150]) {
      const a = t.conditioned({ rows: order, cols: order, condition: 4e14, complex });
      expect((await determinant(a, options)).logAbs).toBeGreaterThan(-Infinity);
      const { warnings } = await reported((given) => luSync(a, options).inverse(given));
      expect(warnings).toEqual([expect.stringContaining('nearly singular')]);
    }
  });

  it('finds the determinant of a product of triangles, whose rows are then reversed', async () => {
    const l = overwritten(t.scaled(some(n, n), 0.2), (i, j) => i <= j, 0);
    const u = overwritten(some(n, n, 2), (i, j) => i > j, 0);
    // Reversing 27 rows takes 13 exchanges.
    let [re, im] = [-1, 0];
    for (let k = 0; k < n * n; k += n + 1) {
      l.data[k] = 1;
      const [x, y] = [(u.data[k] += 3), u.imag?.[k] ?? 0];
      [re, im] = [re * x - im * y, re * y + im * x];
    }
    const a = permuted(t.product(l, u), [...new Array(n).keys()].reverse());
    const size = Math.hypot(re, im);
    const near = (x) => expect.closeTo(x, 12);
    const sign = complex ? { re: near(re / size), im: near(im / size) } : -1;
    const found = await determinant(a, options);
    expect(found).toMatchObject({ sign, logAbs: near(Math.log(size)) });
    expect(Math.hypot((found.value.re ?? found.value) - re, (found.value.im ?? 0) - im)).toBeLessThan(
      1e-12 * size,
    );
    for (const power of [-972, 972]) {
      const logAbs = expect.closeTo(Math.log(size) + n * power * Math.LN2, 10);
      expect(await determinant(t.scaled(a, 2 ** power), options)).toMatchObject({ sign, logAbs });
    }
    const [rows, cols] = [powersOfTen(n, 15, 1), powersOfTen(n, 15, 2)];
    const logAbs = [...rows, ...cols].reduce((sum, scale) => sum + Math.log(scale), Math.log(size));
    for (const scale of [(i) => rows[i] * cols[i], (_, j) => rows[j] * cols[j], (i, j) => rows[i] * cols[j]])
      expect(await determinant(weighted(a, scale), options)).toMatchObject({
        sign,
        logAbs: expect.closeTo(logAbs, 9),
      });
  });

  it('gives a determinant of 0 for a repeated row or a zero column', async () => {
    const zero = complex ? { re: 0, im: 0 } : 0;
    for (let seed = 1; seed <= 19; seed++) {
      const a = some(n, n, seed);
      const order = [...new Array(n).keys()].with(seed % 20, 20);
      for (const matrix of [
        permuted(a, order),
        t.adjoint(permuted(a, order)),
        overwritten(a, (_, j) => j === seed % 20, 0),
      ])
        expect(await determinant(matrix, options), `seed ${seed}`).toEqual({
          value: zero,
          sign: zero,
          logAbs: -Infinity,
        });
    }
  });
});

it.each([
  ['[]', 1],
  ['[[0]]', 0],
  ['[[-3]]', -3],
  ['[[0,1],[1,0]]', -1],
  ['[[1,2],[2,4]]', 0],
  ['[[1,2,3],[4,5,6],[7,8,9]]', 0],
  ['[[0.1,0.2,0.3],[0.4,0.5,0.6],[0.7,0.8,0.9]]', 0],
  ['[[16,2,3,13],[5,11,10,8],[9,7,6,12],[4,14,15,1]]', 0],
  ['[[1,1],[1,1.0000000000009095]]', 2 ** -40],
  ['[[1,1e200,1e200],[0,2,1e200],[0,0,3]]', 6],
  ['[[1,0,0],[1e200,2,0],[1e200,1e200,3]]', 6],
  ['[[5e-324]]', 5e-324],
])('the determinant of %s is %d', (text, value) => {
  const logAbs = value ? expect.closeTo(Math.log(Math.abs(value)), 12) : -Infinity;
  expect(determinantSync(t.fromRows(JSON.parse(text)))).toEqual({ value, sign: Math.sign(value), logAbs });
});

it('keeps the determinant of a triangle exact, whatever its condition', () => {
  const upper = tabulated(60, (i, j) => (i === j ? 1 : i < j ? -7 - ((i + j) % 3) : 0));
  for (const a of [upper, t.adjoint(upper)]) expect(determinantSync(a, { tile: 16 }).value).toBe(1);
});

it('overflows and underflows only in the value', () => {
  const diagonal = (...entries) =>
    determinantSync(tabulated(entries.length, (i, j) => (i === j ? entries[i] : 0)));
  expect(diagonal(1e300, -1e300)).toEqual({
    value: -Infinity,
    sign: -1,
    logAbs: expect.closeTo(600 * Math.LN10, 10),
  });
  expect(diagonal(1e-300, 1e-300)).toEqual({
    value: 0,
    sign: 1,
    logAbs: expect.closeTo(-600 * Math.LN10, 10),
  });
  expect(
    determinantSync([
      [1e-200, 1e200],
      [1e-200, 3e200],
    ]).value,
  ).toBeCloseTo(2, 14);
  expect(diagonal(1e300, 1e300, 1e-300, 1e-300).value).toBeCloseTo(1, 14);
  const edge = determinantSync(
    t.fromRows([
      [1e308, 1e308],
      [-1e308, 1e308],
    ]),
  );
  expect(edge).toEqual({ value: Infinity, sign: 1, logAbs: expect.closeTo(616 * Math.LN10 + Math.LN2, 10) });
});

it.each([100, 1100])("finds the determinant of Wilkinson's matrix of order %i", async (n) => {
  const { result, warnings } = await reported((options) => determinant(growing(n), options));
  expect(result).toMatchObject({ sign: 1, logAbs: expect.closeTo((n - 1) * Math.LN2, 10) });
  expect(warnings).toEqual([]);
});

it('warns when a factor whose entries grew is used', async () => {
  const { warnings } = await reported((options) =>
    luSync(growing(100)).solve(new Float64Array(100), options),
  );
  expect(warnings).toEqual([expect.stringContaining('grew')]);
});

it('refuses bad input', () => {
  const tall = t.random({ rows: 3, cols: 2 });
  const factor = luSync(tall);
  for (const call of [
    () => determinantSync(tall),
    () => factor.solveSync([1, 2, 3]),
    () => factor.inverseSync(),
    () => factor.rcondSync(),
    () => luSync(t.identity(2)).solveSync([1, 2, 3]),
  ])
    expect(call).toThrow(code('SHAPE'));
  for (const call of [luSync, determinantSync])
    expect(() =>
      call([
        [1, 2],
        [NaN, 1],
      ]),
    ).toThrow(code('NOT_FINITE'));
  expect(() =>
    luSync([
      [1e308, 1e308],
      [-1e308, 1e308],
    ]).upperSync(),
  ).toThrow(code('NOT_FINITE'));
});
