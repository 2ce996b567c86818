import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { lstsq, qr, qrSync } from '../src/index.js';
import { expectQr, reported, settings } from './cases.js';

// prettier-ignore
const TREES = ['flat', 'binary', 'fibonacci', 'greedy', 'plasma:3', 'hadri-semi:3', 'hadri-full:3', 'asap', 'grasap', 'grasap:2', 'auto'];
const FAMILIES = ['tt', 'ts'];
// prettier-ignore
const SHAPES = [[43, 13], [22, 22], [13, 29]];

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const random = (rows, cols, seed = 1) => t.random({ rows, cols, complex, seed });

  it.each(TREES)('%s factors ragged shapes with both families of kernels', async (tree) => {
    for (const kernels of FAMILIES) {
      const options = { backend, tree, kernels, tile: 5, threads: 1 };
      for (const [rows, cols] of SHAPES) await expectQr(random(rows, cols), options);
      await expectQr(random(61, 13), { ...options, tileRows: 7 });
      await expectQr(random(43, 13), { ...options, domain: 2 });
      await expectQr(random(83, 8), { ...options, domain: 3, tileRows: 9, threads: 2 });
    }
  });

  it.each(FAMILIES)('%s kernels factor tiles of several inner blocks', async (kernels) => {
    await expectQr(random(190, 75), { backend, kernels, tree: 'greedy', tile: 53, threads: 2 });
  });

  it('factors with the tiles and tree of its own choice', async () => {
    await expectQr(random(2500, 9), { backend, threads: 3 });
    await expectQr(random(260, 250), { backend });
    await expectQr(random(9, 700), { backend });
  });

  it('runs random valid lists', async () => {
    for (let seed = 1; seed <= 40; seed++) {
      const [rows, cols, tile] = [1 + ((seed * 17) % 41), 1 + ((seed * 7) % 23), 3 + (seed % 3)];
      const tree = t.randomEliminations({ rows: Math.ceil(rows / tile), cols: Math.ceil(cols / tile), seed });
      for (const kernels of FAMILIES)
        await expectQr(random(rows, cols, seed), { backend, tree, kernels, tile });
    }
  });

  it.each(['greedy', 'auto'])('%s gives the same bits on any number of threads', async (tree) => {
    const [a, b] = [random(150, 45), random(150, 3, 2)];
    const options = { backend, tree, tile: 16 };
    const alone = qrSync(a, options);
    const { x } = await lstsq(a, b, { ...options, threads: 1 });
    for (const threads of [2, 3, 5]) {
      const factor = await qr(a, { ...options, threads });
      expect(t.sameBits(await factor.r(), alone.rSync())).toBe(true);
      expect(t.sameBits(await factor.q(), alone.qSync())).toBe(true);
      expect(t.sameBits((await lstsq(a, b, { ...options, threads })).x, x)).toBe(true);
    }
  });
});

it.each([
  ['tt', ['geqrt', 'ttmqr', 'ttqrt', 'unmqr']],
  ['ts', ['geqrt', 'tsmqr', 'tsqrt', 'unmqr']],
])('runs the %s kernels that it is asked for', async (kernels, names) => {
  const options = { tree: 'flat', kernels, tile: 4, trace: true };
  const { trace, tree } = await reported((given) => qr(t.random({ rows: 16, cols: 8 }), given), options);
  const ran = trace.traceEvents.flatMap(
    ({ name }) => /^(geqrt|unmqr|t[st]\w{3})/.exec(name.toLowerCase())?.[0] ?? [],
  );
  expect({ tree, names: [...new Set(ran)].sort() }).toEqual({ tree: 'flat', names });
});

it.each([
  [{ tree: 'oak' }, /oak/],
  [{ tree: t.randomEliminations({ rows: 3, cols: 2 }) }, /3 x 2/],
  [{ tree: { version: 1, rows: 4, cols: 2, eliminations: [] } }, /each tile once/],
  [{ kernels: 'st' }, /kernels/],
  [{ domain: 0 }, /domain/],
  [{ tileRows: 3 }, /tileRows/],
])('refuses the options %j', async (options, message) => {
  await expect(qr(t.random({ rows: 16, cols: 8 }), { ...options, tile: 4 })).rejects.toThrow(message);
});
