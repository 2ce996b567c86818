import * as plain from '@tilewise/testing';
import { View } from '@tilewise/tiles';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPrimitives } from '../src/backends.js';
import { loadKernels } from '../src/index.js';
import { loops } from '../src/loops/primitives.js';
import { isUpper, masked, read, sum, targets, tile } from './harness.js';

// Small integers make every sum exact, so each primitive must equal its plain loop bit for bit.
const inBand = (v, i, j) => j - i >= v.firstDiagonal && j - i <= v.lastDiagonal;
const entry = (v, i, j) => (inBand(v, i, j) ? v.get(i, j) : 0);

function integers(rows, cols, { byRow, band, seed }) {
  const [inner, outer] = byRow ? [cols, rows] : [rows, cols];
  const data = new Float64Array(Math.max(0, (inner + 2) * outer - 2)).fill(NaN);
  let view = new View({ data }, 0, inner, outer, 1, inner + 2);
  if (byRow) view = view.transpose();
  if (band) view = view[band.side](band.diagonal);
  each(view, (i, j) => view.set(i, j, ((i * 7 + j * j * 3 + seed + i * j) % 9) - 4));
  return view;
}

function each(view, visit) {
  for (let j = 0; j < view.cols; j++) for (let i = 0; i < view.rows; i++) if (inBand(view, i, j)) visit(i, j);
}

const reach = (ops, tiles, outputs, work) => (ops.reach ? ops.reach(tiles, outputs, work) : work(tiles));

/** Runs `work` on the back end, and compares the whole array of `out` with what `oracle` gives its entries. */
function check(ops, inputs, out, oracle, work) {
  const expected = out.store.data.slice();
  each(out, (i, j) => (expected[out.index(i, j)] = oracle(i, j)));
  reach(ops, [...inputs, out], 1, (views) => work(...views));
  expect(out.store.data.findIndex((value, k) => !Object.is(value + 0, expected[k] + 0))).toBe(-1);
}

const size = fc.oneof(fc.integer({ min: 0, max: 30 }), fc.constantFrom(1, 1, 70, 130));
const side = fc.constantFrom('lower', 'upper');
const band = fc.option(fc.record({ side, diagonal: fc.integer({ min: -12, max: 12 }) }), { freq: 2 });
const layout = fc.record({ byRow: fc.boolean(), band, seed: fc.nat(99) });
const factor = fc.constantFrom(0, 1, 1, -1, 2);

describe.each([...targets, { instructionSet: 'plain loops' }])('primitives on $instructionSet', (target) => {
  const ops = target.backend ? createPrimitives(target) : loops;

  function checkProduct(m, n, k, ofA, ofB, ofC, alpha, beta) {
    const [a, b, c] = [integers(m, k, ofA), integers(k, n, ofB), integers(m, n, { ...ofC, byRow: false })];
    if (beta === 0) c.store.data.fill(NaN);
    const oracle = (i, j) => {
      let sum = 0;
      for (let l = 0; l < k; l++) sum += entry(a, i, l) * entry(b, l, j);
      return alpha * sum + (beta && beta * c.get(i, j));
    };
    check(ops, [a, b], c, oracle, (a, b, c) => ops.gemm(c, alpha, a, b, beta));
  }

  it('multiplies any layouts and bands', () => {
    const property = fc.property(size, size, size, layout, layout, layout, factor, factor, checkProduct);
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it.runIf(target.backend)('multiplies across its cache blocks', () => {
    const property = fc.property(layout, layout, layout, factor, (ofA, ofB, ofC, beta) =>
      checkProduct(27, 700, 300, ofA, ofB, ofC, -1, beta),
    );
    fc.assert(property, { seed: 2, numRuns: 6 });
  });

  // Each shape of full operands below has a native path of its own, on every instruction set.
  const [byCol, byRow] = [false, true].map((byRow) => ({ byRow, band: null, seed: 5 }));
  it.each([
    ['dot products for one row', [1], [1, 2, 3, 4, 9], [1, 7, 16, 131], byRow, byCol],
    ['dot products for a few columns', [5, 9, 25], [1, 2, 3, 5], [128, 131], byRow, byCol],
    ['a sum of columns', [1, 7, 33], [1], [2, 8, 19], byCol, byCol],
    ['a rank-one update', [1, 7, 33], [2, 9], [1], byCol, byRow],
    ['an unpacked left operand', [24, 53], [4, 8, 12, 24], [2, 37], byCol, byCol],
    ['an unpacked left operand and a transposed right one', [24, 53], [4, 8, 12, 24], [37], byCol, byRow],
    ['whole rows of blocks', [8, 16, 48], [32, 43], [9], byRow, byCol],
    ['whole rows of blocks and a transposed right operand', [8, 16, 48], [32, 43], [9], byCol, byRow],
  ])('multiplies by %s', (_, ms, ns, ks, ofA, ofB) => {
    for (const [m, n, k] of ms.flatMap((m) => ns.flatMap((n) => ks.map((k) => [m, n, k])))) {
      for (const beta of [0, 1, -2]) checkProduct(m, n, k, ofA, ofB, byCol, -1, beta);
    }
  });

  it.each([false, true])('reflects columns as Householder does, single: %s', (single) => {
    const shapes = [1, 2, 7, 8, 9, 35, 83].flatMap((m) => [1, 2, 3, 4, 5, 8, 9, 17, 32].map((n) => [m, n]));
    for (const [m, n] of shapes) {
      const a = plain.random({ rows: n + m, cols: n, seed: m + n, complex: (m + n) % 2 === 0 });
      const rowsOf = ({ data, imag }, from, end) => ({
        rows: end - from,
        cols: n,
        data: data.subarray(from * n, end * n),
        imag: imag?.subarray(from * n, end * n),
      });
      const given = masked(a, (i, j) => single || i <= j || i >= n);
      const whole = tile(given);
      const t = tile(rowsOf(a, 0, n), isUpper);
      reach(ops, [whole, t], 2, ([both, t]) =>
        ops.factorPanel(both, single ? both : both.block(n, 0, m, n), t, single),
      );

      // (I − V·T·Vᴴ)·R = A.
      const r = masked(read(whole), isUpper);
      const v = masked(read(whole), (i, j) => i > j);
      for (let k = 0; k < n; k++) v.data[k * (n + 1)] = 1;
      const change = plain.product(v, plain.product(read(t, isUpper), plain.product(plain.adjoint(v), r)));
      expect(plain.maxDifference(sum(1, r, -1, change), given), `${m} x ${n}`).toBeLessThan(
        30 * 2 ** -53 * plain.norm1(given),
      );
    }
  });

  it('adds any layouts and bands', () => {
    const property = fc.property(
      size,
      size,
      layout,
      layout,
      layout,
      factor,
      factor,
      (m, n, x, y, z, alpha, beta) => {
        const [a, b, c] = [x, y, z].map((how) => integers(m, n, how));
        if (alpha === 0) a.store.data.fill(NaN);
        if (beta === 0) b.store.data.fill(NaN);
        const oracle = (i, j) => (alpha && alpha * entry(a, i, j)) + (beta && beta * entry(b, i, j));
        check(ops, [a, b], c, oracle, (a, b, c) => ops.combine(c, alpha, a, beta, b));
      },
    );
    fc.assert(property, { seed: 3, numRuns: 400 });
  });

  it('solves with either triangle in any layout', () => {
    const property = fc.property(size, size, layout, layout, side, (m, n, ofX, ofT, side) => {
      const t = integers(n, n, { ...ofT, band: { side, diagonal: 0 } });
      for (let k = 0; k < n; k++) t.set(k, k, [1, -2, 4][k % 3]);
      const [x, b] = [0, 1].map(() => integers(m, n, { ...ofX, band: null }));
      each(b, (i, j) => {
        let sum = 0;
        for (let l = 0; l < n; l++) sum += x.get(i, l) * entry(t, l, j);
        b.set(i, j, sum);
      });
      check(
        ops,
        [t],
        b,
        (i, j) => -2 * x.get(i, j),
        (t, b) => ops.solve(b, -2, t),
      );
    });
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  it.runIf(target.backend)('changes layout, and sums what it moved', () => {
    const property = fc.property(
      size,
      size,
      layout,
      band,
      fc.integer({ min: 1, max: 3 }),
      (m, n, how, band, threads) => {
        const from = integers(m, n, { ...how, band: null });
        const to = integers(m, n, { byRow: false, band, seed: 0 });
        const mirror = { view: from, sign: 1, write: false };
        const cut = m >> 1;
        const moves = [
          [0, cut],
          [cut, m - cut],
        ].map(([i, rows]) => ({
          to: to.block(i, 0, rows, n),
          from: from.block(i, 0, rows, n),
          alpha: -1,
          mirror: { ...mirror, view: from.block(i, 0, rows, n) },
        }));
        const expected = moves.flatMap((move) => {
          const sums = new Array(move.to.rows + n + 1).fill(0);
          each(move.to, (i, j) => {
            for (const at of [i, move.to.rows + j, sums.length - 1, sums.length - 1])
              sums[at] += Math.abs(move.from.get(i, j));
          });
          return sums;
        });
        expect([...loadKernels(target).transfer(moves, threads)]).toEqual(expected);
        each(to, (i, j) => expect(to.get(i, j) + from.get(i, j) === 0 || `${i}, ${j}`).toBe(true));
      },
    );
    fc.assert(property, { seed: 5, numRuns: 30 });
  });
});
