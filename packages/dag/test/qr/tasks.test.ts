import {
  adjoint,
  fromRows,
  identity,
  maxDifference,
  product,
  random,
  randomEliminations,
} from '@tilewise/testing';
import { expect, it } from 'vitest';
import { applyQ, eliminationList, qr, qrSteps } from '../../src/index.js';
import { interpret, seeded } from '../interpret.test-support.js';
import { factored, TREES } from './graphs.test-support.js';

/** On 1 x 1 tiles, a GEQRT changes a sign and an elimination is a rotation. */
function scalarKernel({ kernel, args }, operands, tiles) {
  const [a, b, c, d] = operands.map(({ tile }) => tile);
  if (kernel === 'geqrt') [tiles[a], tiles[b]] = [-tiles[a], -1];
  else if (kernel === 'unmqr') tiles[c] *= tiles[b];
  else if (kernel.endsWith('qrt')) {
    [tiles[a], tiles[b], tiles[c]] = [Math.hypot(tiles[a], tiles[b]), 0, Math.atan2(tiles[b], tiles[a])];
  } else {
    const [cos, sin] = [Math.cos(tiles[b]), Math.sin(args.adjoint ? tiles[b] : -tiles[b])];
    [tiles[c], tiles[d]] = [cos * tiles[c] + sin * tiles[d], cos * tiles[d] - sin * tiles[c]];
  }
}

/** Factors a random matrix, forms Q and Qᴴ·A in the same graph, and runs it in a random order. */
function expectFactors(steps, p, q, seed) {
  const a = random({ rows: p, cols: q, seed });
  const { builder, grids } = factored(steps, p, q);
  const [Q, C] = [builder.grid('Q', p, p), builder.grid('C', p, q)];
  applyQ(builder, grids, Q, steps, { identity: true });
  applyQ(builder, grids, C, steps, { adjoint: true });
  const columns = adjoint(a).data;
  const initial = [...columns, ...new Array(2 * p * q).fill(NaN), ...identity(p).data, ...columns];
  const tiles = interpret(builder.build(), initial, scalarKernel, seeded(seed));
  const read = (grid) =>
    fromRows(
      Array.from({ length: p }, (_, i) =>
        Array.from({ length: grid.cols }, (_, j) => tiles[grid.at(i, j) >> 2]),
      ),
    );

  const r = read(grids.A);
  expect(r.data.filter((value, k) => k % q < Math.floor(k / q) && value !== 0)).toHaveLength(0);
  expect(maxDifference(product(read(Q), r), a)).toBeLessThan(1e-13);
  expect(maxDifference(read(C), r)).toBeLessThan(1e-13);
}

it.each(TREES)('%s gives A = Q·R', (tree) => {
  for (const options of [{ kernels: 'tt' }, { kernels: 'ts' }, { domain: 2 }]) {
    for (const [p, q] of [
      [1, 1],
      [11, 4],
      [6, 6],
      [4, 7],
    ]) {
      expectFactors(qrSteps(eliminationList(tree, p, q, options), options), p, q, p + q);
    }
  }
});

it.each(['tt', 'ts'])('random lists give A = Q·R with %s kernels', (kernels) => {
  for (let seed = 0; seed < 60; seed++) {
    const [rows, cols] = [1 + (seed % 9), 1 + (seed % 7)];
    expectFactors(qrSteps(randomEliminations({ rows, cols, seed }), { kernels }), rows, cols, seed);
  }
});

it('forms the economy Q in as many tasks as the factorization has', () => {
  const steps = qrSteps(eliminationList('greedy', 9, 4));
  const { builder, grids } = factored(steps, 9, 4);
  const { tasks } = builder.build();
  applyQ(builder, grids, builder.grid('Q', 9, 4), steps, { identity: true });
  expect(builder.build().tasks).toBe(2 * tasks);
});

it('refuses grids, steps and options that do not fit', () => {
  const steps = qrSteps(eliminationList('flat', 3, 2));
  const { builder, grids } = factored(steps, 3, 2);
  const c = builder.grid('C', 4, 2);
  expect(() => factored(steps, 4, 2)).toThrow(/not those of a list for the 4 x 2 tiles/);
  expect(() => qr(builder, { ...grids, U: c }, steps)).toThrow(/C must have the 3 x 2 tiles of A/);
  expect(() => applyQ(builder, grids, c, steps)).toThrow(/C has 4 rows of tiles, but Q has 3/);
  expect(() => applyQ(builder, grids, c, steps, { adjoint: true, identity: true })).toThrow(/cannot go with/);
});
