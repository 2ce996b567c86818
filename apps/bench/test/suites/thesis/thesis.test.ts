import { loadKernels } from '@tilewise/kernels';
import { expect, it } from 'vitest';
import { inverse } from '../../../src/suites/thesis/inverse.js';
import { CHOLESKY_CASES, QR_CASES } from '../../../src/suites/thesis/kernel-cases.js';
import { kernelTimes } from '../../../src/suites/thesis/kernel-times.js';
import { race } from '../../../src/suites/thesis/race.js';
import { trees } from '../../../src/suites/thesis/trees.js';

const flags = (size, tile) => ({
  sizes: [{ rows: size, cols: size }],
  tiles: [tile],
  threads: [1],
  repetitions: 1,
});

it.each([...CHOLESKY_CASES, ...QR_CASES])('accepts $name, but not with one entry wrong', (which) => {
  const kernels = loadKernels();
  const how = { tile: 12, complex: true, repetitions: 1, warmUpMilliseconds: 0, sweep() {} };
  expect(kernelTimes(kernels, [which], how)[0].out.samples).toHaveLength(1);
  const run = (name, tiles, args) => {
    kernels.run(name, tiles, args);
    if (name === which.name) for (const tile of tiles) tile.set(0, 0, tile.get(0, 0) + 1e-6);
  };
  expect(() => kernelTimes({ ...kernels, run }, [which], how)).toThrow(`${which.name} gave a wrong answer`);
});

it('refuses a result that is not a number', async () => {
  const entrant = { name: 'A', run: async () => ({ seconds: 1, ratio: NaN }) };
  await expect(race([entrant], 1)).rejects.toThrow('A gave a wrong answer');
});

it("puts the thesis's critical paths beside the inverses", async () => {
  const t = 5;
  const [{ rows }] = await inverse(flags(4 * t, 4));
  const path = (scheme) => rows.find((row) => row.order === 'variant 2, UDU' && row.scheme === scheme).tasksOnPath;
  expect(path('in-place, barriers')).toBe(9 * t - 7);
  expect(path('out-of-place, pipelined')).toBe(5 * t - 2);
});

it('bounds a flat tree on one column by its critical path', async () => {
  const [{ rows }] = await trees(flags(1, 2));
  const flat = rows.find(({ tree }) => tree === 'flat TS');
  expect(flat.path).toBe(6 * 40 - 2);
  // Its tasks form one chain, so more cores bring nothing.
  expect(flat.manyCores).toBeCloseTo(flat.sequential, 10);
}, 30_000);
