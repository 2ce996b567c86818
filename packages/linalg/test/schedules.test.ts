import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySync, inverse, inverseSync, solve, solveSync } from '../src/index.js';
import { settings } from './cases.js';

const LOOPS = ['UUU', 'UUD', 'UDU', 'UDD', 'DUU', 'DUD', 'DDU', 'DDD'];

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  it('gives the same bits on 1, 2, 3 and 8 threads as on the calling thread', async () => {
    const a = t.positiveDefinite({ order: 173, condition: 1e7, complex });
    const b = t.random({ rows: 173, cols: 30, complex });
    const fixed = { backend, tile: 24 };
    const [l, x, y] = [choleskySync(a, fixed).lowerSync(), inverseSync(a, fixed), solveSync(a, b, fixed)];
    expect(t.choleskyRatio(a, l)).toBeLessThan(30);
    expect(t.inverseRatio(a, x)).toBeLessThan(30);
    expect(t.solveRatio(a, y, b)).toBeLessThan(30);
    for (const threads of [1, 2, 3, 8]) {
      const used = new Set();
      const options = { ...fixed, threads, onReport: (report) => used.add(report.threads) };
      expect(t.sameBits(await (await cholesky(a, options)).lower(), l)).toBe(true);
      expect(t.sameBits(await inverse(a, options), x)).toBe(true);
      expect(t.sameBits(await solve(a, b, options), y)).toBe(true);
      expect([...used]).toEqual([threads]);
    }
  });

  it.each([1, 2, 3])(
    'inverts by variant %i in every loop order, placement and pipelining',
    async (variant) => {
      const a = t.positiveDefinite({ order: 37, condition: 1e5, seed: variant, complex });
      for (const loops of LOOPS) {
        for (const placement of ['in-place', 'out-of-place']) {
          for (const pipelined of [true, false]) {
            const x = await inverse(a, {
              backend,
              tile: 8,
              threads: 3,
              variant,
              loops,
              placement,
              pipelined,
            });
            expect(t.inverseRatio(a, x), `${loops} ${placement} ${pipelined}`).toBeLessThan(30);
          }
        }
      }
    },
  );

  it('copies more tiles as the workspace grows, and the bits stay the same', async () => {
    const a = t.positiveDefinite({ order: 90, complex });
    const tasks = [];
    const options = {
      backend,
      tile: 16,
      threads: 2,
      variant: 1,
      onReport: (report) => tasks.push(report.tasks),
    };
    const x = await inverse(a, { ...options, placement: 'in-place' });
    for (const maxWorkspace of [0, 20_000, 2 ** 30]) {
      expect(t.sameBits(await inverse(a, { ...options, placement: 'out-of-place', maxWorkspace }), x)).toBe(
        true,
      );
    }
    const [inPlace, none, some, plenty] = tasks;
    expect(none).toBe(inPlace);
    expect(some).toBeGreaterThan(none);
    expect(plenty).toBeGreaterThan(some);
  });
});
