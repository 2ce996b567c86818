import { loadKernels } from '@tilewise/kernels';
import { expect, it } from 'vitest';
import { cholesky } from '../../../src/suites/thesis/cholesky.js';
import { inverse } from '../../../src/suites/thesis/inverse.js';
import { CHOLESKY_CASES, QR_CASES } from '../../../src/suites/thesis/kernel-cases.js';
import { kernelTimes } from '../../../src/suites/thesis/kernel-times.js';
import { KernelLog } from '../../../src/suites/thesis/model.js';
import { race } from '../../../src/suites/thesis/race.js';
import { bestOf } from '../../../src/suites/thesis/tree-model.js';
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
  const path = (scheme) =>
    rows.find((row) => row.order === 'variant 2, UDU' && row.scheme === scheme).tasksOnPath;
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

it.each([
  [2, 3, 60],
  [5, 5, 166],
  [6, 10, 198],
])(
  "finds the thesis's best domain for 40 x %i tiles, given flops as times and enough cores",
  (q, domain, path) => {
    const flops = { geqrt: 4, unmqr: 6, ttqrt: 2, ttmqr: 6 };
    const [[best]] = bestOf({ name: 'plasma', kernels: 'tt', sized: true }, q, [flops], 1000);
    expect(best).toMatchObject({ domain, path, simulated: path, sequential: 240 * q ** 2 - 2 * q ** 3 });
  },
);

it("takes a kernel's time as the median over runs of its mean in each", () => {
  const log = new KernelLog();
  for (const durations of [[10, 30], [900], [5, 5, 5]])
    log.add({ traceEvents: durations.map((dur) => ({ cat: 'gemm', dur })) });
  expect(log.seconds().gemm).toBeCloseTo(20e-6, 12);
});

it('simulates the three orders of Cholesky alike without barriers, and slower with them', async () => {
  const t = 6;
  const [{ rows }] = await cholesky(flags(4 * t, 4));
  const free = rows.filter(({ barriers }) => barriers === 'none');
  for (const { path, simulated } of free) {
    expect(path).toBe(9 * t - 10);
    expect(simulated / free[0].simulated).toBeCloseTo(1, 10);
  }
  expect(rows.find(({ barriers }) => barriers === 'sync1').path).toBe(13 * t - 18);
  const bordered = rows.find(({ order, barriers }) => order === 'bordered' && barriers === 'fork-join');
  expect(bordered.simulated).toBeLessThan(free[0].simulated);
});
