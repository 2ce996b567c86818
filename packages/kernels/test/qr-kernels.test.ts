import * as plain from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';
import { isUpper, masked, read, targets, tile } from './harness.js';

const { adjoint, identity, maxDifference, product, random, scaled } = plain;
const cases = targets.flatMap((target) => [false, true].map((complex) => ({ ...target, complex })));

/** Rows of the tile to zero, columns, and inner block. */
const SHAPES = [
  [1, 1, 1],
  [0, 3, 2],
  [2, 2, 2],
  [4, 4, 4],
  [5, 3, 2],
  [3, 5, 8],
  [9, 9, 9],
  [32, 32, 32],
  [33, 33, 33],
  [33, 33, 8],
  [20, 41, 24],
  [70, 53, 48],
  [210, 17, 17],
];

const rowsOf = (a, from, end) => ({
  rows: end - from,
  cols: a.cols,
  data: a.data.slice(from * a.cols, end * a.cols),
  imag: a.imag?.slice(from * a.cols, end * a.cols),
});

const over = (a, b) => ({
  rows: a.rows + b.rows,
  cols: a.cols,
  data: Float64Array.from([...a.data, ...b.data]),
  imag: a.imag && Float64Array.from([...a.imag, ...b.imag]),
});

describe.each(cases)('QR kernels on $instructionSet, complex: $complex', ({ complex, ...target }) => {
  const { run } = loadKernels(target);
  const some = (rows, cols, seed = 1) => random({ rows, cols, seed, complex });
  const blank = (rows, cols) => tile(some(rows, cols), () => false);
  const eye = (n) => ({ ...identity(n), imag: complex ? new Float64Array(n * n) : undefined });

  /** `apply` multiplies by Q or Qᴴ. */
  function expectFactors(a, r, apply) {
    const q = apply(eye(a.rows), false);
    expect(plain.qrRatio(a, q, r)).toBeLessThan(30);
    expect(plain.orthogonalityRatio(q)).toBeLessThan(30);
    expect(maxDifference(apply(eye(a.rows), true), adjoint(q))).toBeLessThan(1e-14);
  }

  function checkOneTile(a, inner) {
    const [factored, t] = [tile(a), blank(inner, a.cols)];
    run('geqrt', [factored, t]);
    const v = tile(read(factored), (i, j) => i > j);
    expectFactors(a, masked(read(factored), isUpper), (c, flag) => {
      const out = tile(c);
      run('unmqr', [v, t, out], { adjoint: flag });
      return read(out);
    });
  }

  it.each(SHAPES)('geqrt and unmqr, %i x %i by %i', (m, n, inner) => checkOneTile(some(m, n), inner));

  it.each([
    [3, 2, 2],
    [70, 21, 8],
    [260, 9, 9],
    [1030, 17, 17],
  ])('unmqr takes %i x %i to R, by %i, a few columns at a time', (m, n, inner) => {
    const a = some(m, n);
    const [factored, t] = [tile(a), blank(inner, n)];
    run('geqrt', [factored, t]);
    const r = masked(read(factored), isUpper);
    const bound = 30 * 2 ** -53 * plain.norm1(a);
    expect(maxDifference(product(adjoint(r), r), product(adjoint(a), a))).toBeLessThan(bound * n);
    for (const width of [1, 2, 3, 4, 5]) {
      const c = tile(a);
      const reflect = (flag) => {
        for (let j = 0; j < n; j += width)
          run('unmqr', [factored, t, c.block(0, j, m, Math.min(width, n - j))], { adjoint: flag });
        return read(c);
      };
      expect(maxDifference(reflect(true), r)).toBeLessThan(bound);
      expect(maxDifference(reflect(false), a)).toBeLessThan(bound);
    }
  });

  it.each([2 ** -1000, 2 ** -972, 2 ** -520, 2 ** -440, 2 ** -47, 2 ** 40, 2 ** 440, 2 ** 520, 2 ** 1015])(
    'geqrt at the scale %d',
    (scale) => {
      checkOneTile(scaled(some(21, 12), scale), 8);
      checkOneTile(scaled(some(3, 2), scale), 2);
    },
  );

  it('geqrt with zero columns, and columns of very different sizes', () => {
    const a = some(30, 12);
    const sizes = [0, 1e-150, 1e150, 1, 0, 1e-200, 1, 1e200, 1, 1, 1, 0];
    for (const plane of [a.data, a.imag ?? []])
      plane.forEach((value, k) => (plane[k] = value * sizes[k % 12]));
    checkOneTile(a, 12);
  });

  describe.each([
    ['ts', () => true],
    ['tt', isUpper],
  ])('%sqrt and its update', (family, keep) => {
    it.each(SHAPES)('%i x %i by %i', (m, n, inner) => {
      const [top, body] = [masked(some(n, n), isUpper), masked(some(m, n, 2), keep)];
      const [r, v, t] = [tile(top, isUpper), tile(body, keep), blank(inner, n)];
      run(`${family}qrt`, [r, v, t]);
      read(v, keep);
      expectFactors(over(top, body), over(read(r, isUpper), scaled(body, 0)), (c, flag) => {
        const halves = [tile(rowsOf(c, 0, n)), tile(rowsOf(c, n, n + m))];
        run(`${family}mqr`, [v, t, ...halves], { adjoint: flag });
        return over(read(halves[0]), read(halves[1]));
      });
    });
  });

  it.each([7, 14, 75])('geqp finds the rank of %i rows, in several runs', (m) => {
    const a = scaled(product(some(m, 6), some(6, 11, 2)), 0.1);
    const counting = { ...some(1, 11), data: Float64Array.from({ length: 11 }, (_, k) => k) };
    const [factored, qh, labels] = [tile(a), tile(eye(m)), tile(counting)];
    for (const from of [0, 4, 8]) run('geqp', [factored, qh, labels], { from, count: 4, tolerance: 1e-13 });
    const order = read(labels).data;
    const permute = (plane) => plane?.map((_, k) => plane[k - (k % 11) + order[k % 11]]);
    const permuted = { ...a, data: permute(a.data), imag: permute(a.imag) };
    expect(plain.qrRatio(permuted, adjoint(read(qh)), masked(read(factored), isUpper))).toBeLessThan(30);
    const diagonal = Array.from(order.subarray(0, m), (_, k) => Math.abs(factored.get(k, k)));
    expect(diagonal).toEqual(diagonal.toSorted((x, y) => y - x));
    expect(diagonal.indexOf(0)).toBe(6);
  });

  it.each([false, true])('residual keeps the digits that a double drops, adjoint: %s', (flag) => {
    const whole = (m) => ({
      ...m,
      data: m.data.map((x) => Math.round(x * 2 ** 40)),
      imag: m.imag?.map((x) => Math.round(x * 2 ** 40)),
    });
    const [a, x] = [whole(some(3, 9)), whole(some(9, 1, 2))];
    const [high, low] = [0, 1].map(() => tile(scaled(some(3, 1), 0)));
    run('residual', [tile(flag ? adjoint(a) : a), tile(x), high, low], { adjoint: flag });
    const dot = (p, q, i) =>
      p && q ? q.reduce((sum, value, k) => sum + BigInt(p[9 * i + k]) * BigInt(value), 0n) : 0n;
    const got = (key, i) => BigInt(read(high)[key]?.[i] ?? 0) + BigInt(read(low)[key]?.[i] ?? 0);
    for (let i = 0; i < 3; i++) {
      expect(got('data', i)).toBe(dot(a.imag, x.imag, i) - dot(a.data, x.data, i));
      expect(got('imag', i)).toBe(-dot(a.imag, x.data, i) - dot(a.data, x.imag, i));
    }
  });

  it('refuses tiles that do not fit', () => {
    expect(() => run('geqrt', [blank(4, 4), blank(2, 3)])).toThrow('cannot hold');
    expect(() => run('tsqrt', [blank(2, 4), blank(4, 4), blank(2, 4)])).toThrow('cannot be the pivot');
    expect(() => run('unmqr', [blank(4, 4), blank(2, 4), blank(5, 4)])).toThrow('do not fit');
  });
});
