import { expect, it, vi } from 'vitest';

it.each([
  [0.5, 1],
  [2.5, 3],
  [Infinity, 64],
])('takes a quota of %d on a host of 64 cores as %i', async (quota, expected) => {
  vi.resetModules();
  vi.doMock('node:os', () => ({ availableParallelism: () => 64 }));
  vi.doMock('@tilewise/tiles', async (original) => ({ ...(await original()), cpuQuota: () => quota }));
  expect((await import('../src/index.js')).cores).toBe(expected);
});
