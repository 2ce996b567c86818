import * as plain from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { loadKernels } from '../src/index.js';
import { isLower, isUpper, masked, read, sum, targets, tile } from './harness.js';

const { adjoint, maxDifference, product, random } = plain;
const op = (a, flag) => (flag ? adjoint(a) : a);
const both = [false, true];
const cases = targets.flatMap((target) =>
  (target.backend === 'native' ? both : [false]).flatMap((lent) =>
    both.map((complex) => ({ ...target, complex, lent })),
  ),
);

/** The matrix whose entry (i, j) is `entry(plane, i, j)`, for each plane of `like`. */
function tabulated(like, rows, cols, entry) {
  const fill = (plane) =>
    Float64Array.from({ length: rows * cols }, (_, k) => entry(plane, Math.floor(k / cols), k % cols));
  return { rows, cols, data: fill('data'), ...(like.imag && { imag: fill('imag') }) };
}

const block = (a, first, rows, cols = a.cols) =>
  tabulated(a, rows, cols, (plane, i, j) => a[plane][(first + i) * a.cols + j]);

const split = (a, height) =>
  Array.from({ length: Math.ceil(a.rows / height) }, (_, k) =>
    block(a, k * height, Math.min(height, a.rows - k * height)),
  );

function stacked(parts) {
  const [top] = parts;
  const rows = parts.reduce((total, part) => total + part.rows, 0);
  return tabulated(
    top,
    rows,
    top.cols,
    (plane, i, j) => parts[Math.floor(i / top.rows)][plane][(i % top.rows) * top.cols + j],
  );
}

const withDiagonal = (a, entry) =>
  tabulated(a, a.rows, a.cols, (plane, i, j) => (i === j ? entry(plane, i) : a[plane][i * a.cols + j]));

const withUnitDiagonal = (a) => withDiagonal(a, (plane) => (plane === 'data' ? 1 : 0));

describe.each(cases)('on $instructionSet, complex: $complex, lent: $lent', ({ complex, lent, ...target }) => {
  const kernels = loadKernels(target);
  const some = (rows, cols, seed = 1) => random({ rows, cols, seed, complex });
  const blank = (rows, cols, kind = false) => tile(random({ rows, cols, complex: kind }), () => false);
  const close = (a, b, terms) => expect(maxDifference(a, b)).toBeLessThanOrEqual(30 * terms * 2 ** -53);

  function run(name, views, args) {
    if (!lent) return kernels.run(name, views, args);
    const stores = views.map((view) => ({ data: new Float64Array(0), loan: kernels.lend(view.store.data) }));
    try {
      return kernels.run(
        name,
        views.map((view, k) => Object.assign(view.lower(2 ** 29), { store: stores[k] })),
        args,
      );
    } finally {
      for (const { loan } of stores) kernels.reclaim(loan);
    }
  }

  function factored(a, height) {
    const tiles = split(a, height).map((part) => tile(part));
    const pivots = blank(tiles[0].rows, 2);
    expect(run('getrf', [...tiles, pivots])).toBe(0);
    return { factors: stacked(tiles.map((view) => read(view))), pivots };
  }

  /** P·B or Pᴴ·B, as `groups` tasks. From the right, it works on the adjoint of B. */
  function swapped(pivots, b, { backwards = false, right = false, groups = 1 } = {}) {
    const [top, ...below] = split(b, pivots.rows).map((part) => tile(op(part, right)));
    for (let done = 0; done < groups; done++) {
      const from = backwards ? groups - done : done + 1;
      const own = below.filter((_, k) => k % groups === from - 1);
      const args = {
        side: right ? 'right' : 'left',
        adjoint: backwards !== right,
        from,
        step: groups,
        partial: from < groups,
      };
      run('swap', [pivots, top, ...own], args);
    }
    return stacked([top, ...below].map((view) => op(read(view), right)));
  }

  it.each([
    [1, 1, 1],
    [2, 2, 2],
    [3, 5, 3],
    [3, 1, 1],
    [5, 2, 2],
    [17, 17, 17],
    [9, 40, 9],
    [40, 9, 40],
    [50, 5, 8],
    [61, 25, 25],
    [201, 49, 49],
    [97, 97, 97],
  ])('getrf factors %i x %i in tiles of %i rows', (rows, cols, height) => {
    const whole = some(rows, cols);
    const deficient = tabulated(whole, rows, cols, (plane, i, j) =>
      j === cols >> 1 ? 0 : whole[plane][i * cols + j],
    );
    for (const [a, scale] of [
      [whole, 1],
      [deficient, 1],
      [whole, 2 ** -972],
      [whole, 2 ** 972],
    ]) {
      const { factors, pivots } = factored(plain.scaled(a, scale), height);
      const short = Math.min(rows, cols);
      const l = withUnitDiagonal(masked(block(factors, 0, rows, short), isLower));
      const u = plain.scaled(masked(block(factors, 0, short), isUpper), 1 / scale);
      expect(maxDifference(l, plain.scaled(l, 0))).toBeLessThanOrEqual(complex ? Math.SQRT2 : 1);
      close(product(l, u), swapped(pivots, a), short);
    }
  });

  it.each([
    [2, 7, 1],
    [8, 45, 3],
    [24, 130, 19],
  ])(
    'swap permutes tiles of %i rows alike in groups and from the right, and undoes it',
    (height, rows, cols) => {
      const { pivots } = factored(some(rows, height), height);
      const b = some(rows, cols, 2);
      const expected = swapped(pivots, b);
      expect(maxDifference(expected, b)).toBeGreaterThan(0);
      for (const right of both) {
        for (const groups of [1, 2, 3]) {
          close(swapped(pivots, b, { right, groups }), expected, 0);
          close(swapped(pivots, expected, { right, groups, backwards: true }), b, 0);
        }
      }
    },
  );

  it.each([0, 1, 2, 3, 5, 9, 25, 49, 97])(
    'trsm, trmm and trtri take a unit or a complex diagonal, order %i',
    (n) => {
      const whole = withDiagonal(
        plain.scaled(some(n, n), 1 / n),
        (plane, k) => 2 * (plane === 'data' ? Math.cos(k) : Math.sin(k)) + (complex ? 0 : 3),
      );
      for (const [triangle, keep] of Object.entries({ lower: isLower, upper: isUpper })) {
        for (const side of ['left', 'right']) {
          for (const [flag, unit] of both.flatMap((each) => both.map((other) => [each, other]))) {
            const t = op(masked(unit ? withUnitDiagonal(whole) : whole, keep), flag);
            const given = tile(whole, (i, j) => keep(i, j) && !(unit && i === j));
            const x = side === 'left' ? some(n, 3) : some(3, n);
            const b = side === 'left' ? product(t, x) : product(x, t);
            const [multiplied, solved] = [tile(x), tile(b)];
            const args = { side, triangle, adjoint: flag, alpha: -1, unit };
            run('trmm', [given, multiplied], args);
            run('trsm', [given, solved], args);
            close(read(multiplied), plain.scaled(b, -1), n);
            close(read(solved), plain.scaled(x, -1), n);
          }
        }
      }
      const inverted = tile(whole, isLower);
      expect(run('trtri', [inverted])).toBe(0);
      expect(plain.inverseRatio(masked(whole, isLower), read(inverted, isLower))).toBeLessThan(30);
    },
  );

  it.each([
    [0, 2, 1],
    [2, 0, 9],
    [2, 2, 1],
    [2, 2, 7],
    [25, 17, 6],
    [25, 49, 23],
  ])('gemmSizes adds |A|·X for %i x %i x %i', (rows, terms, cols) => {
    const [a, x, c] = [some(rows, terms), random({ rows: terms, cols }), random({ rows, cols })];
    const sizes = {
      rows,
      cols: terms,
      data: a.data.map((value, k) => Math.abs(value) + Math.abs(a.imag?.[k] ?? 0)),
    };
    for (const step of [1, 8]) {
      const taken = Math.ceil(terms / step);
      const out = tile(c);
      run('gemmSizes', [tile(a), tile(x), out], { step });
      close(read(out), sum(1, product(block(sizes, 0, rows, taken), block(x, 0, taken)), 1, c), terms);
    }
  });

  it.each([
    [1, 1],
    [3, 2],
    [17, 5],
  ])('rotg and rot update a factor in tiles of %i by %i columns, and downdate it', (n, rank) => {
    const tall = withDiagonal(masked(some(2 * n, n), isLower), (plane) =>
      plane === 'data' ? 2 * n + rank : 0,
    );
    const x = some(2 * n, rank, 2);
    for (const downdate of both) {
      const [top, bottom] = split(tall, n).map((part, k) => tile(part, k ? undefined : isLower));
      const [upper, lower] = split(x, n).map((part) => tile(part));
      const rotations = blank(n, 2 * rank, complex);
      expect(run('rotg', [top, upper, rotations], { downdate })).toBe(0);
      run('rot', [rotations, lower, bottom], { downdate });
      const l = stacked([read(top, isLower), read(bottom)]);
      const leading = (a) => product(a, adjoint(block(a, 0, n)));
      close(leading(l), sum(1, leading(tall), downdate ? -1 : 1, leading(x)), (2 * n + rank) ** 2);
    }
    const large = tabulated(x, n, rank, (_, i) => (i === n - 1 ? 100 : 0));
    const tiles = [tile(block(tall, 0, n), isLower), tile(large), blank(n, 2 * rank, complex)];
    expect(run('rotg', tiles, { downdate: true })).toBe(n);
  });

  it('refuses tiles that do not fit', () => {
    const of = (rows, cols) => tile(some(rows, cols));
    const pivots = (...entries) => tile(plain.fromRows(entries));
    const calls = [
      ['getrf', [of(3, 3)]],
      ['getrf', [of(3, 3), blank(2, 2)]],
      ['getrf', [of(3, 3), of(3, 2), blank(3, 2)]],
      ['getrf', [of(3, 3), of(4, 3), blank(3, 2)]],
      ['getrf', [of(2, 3), of(2, 3), blank(2, 2)]],
      ['swap', [pivots([0, 0], [1, 1]), of(3, 3)]],
      ['swap', [pivots([0, 2], [1, 1]), of(2, 3)]],
      ['swap', [pivots([0, NaN], [1, 1]), of(2, 3)]],
      ['swap', [pivots([NaN, 0], [1, 1]), of(2, 3), of(2, 3)]],
      ['swap', [pivots([3, 0], [1, 1]), of(2, 3), of(1, 3)]],
      ['swap', [pivots([2, 0], [1, 1]), of(2, 3), of(2, 2)]],
      ['gemmSizes', [of(2, 3), blank(2, 2), blank(2, 2)]],
      ['gemmSizes', [of(2, 2), blank(2, 2, true), blank(2, 2)]],
      ['rotg', [of(2, 3), of(2, 1), of(3, 2)]],
      ['rotg', [of(2, 2), of(2, 1), of(2, 1)]],
      ['rot', [of(2, 2), of(3, 1), of(2, 2)]],
    ];
    for (const [k, [name, tiles]] of calls.entries())
      expect(() => run(name, tiles), `call ${k}`).toThrow(expect.objectContaining({ code: 'SHAPE' }));
  });
});
