import * as t from '@tilewise/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cholesky, inverse, inverseSync } from '../src/index.js';
import { reported, settings } from './cases.js';

const problems = fc.record({
  // Tiles of 24 go to the back end, and smaller ones to plain loops.
  tile: fc.constantFrom(3, 8, 24),
  tiles: fc.integer({ min: 1, max: 6 }),
  missing: fc.nat(2),
  condition: fc.constantFrom(2, 2e7, 1e12),
  seed: fc.nat(1000),
  factored: fc.boolean(),
  scheme: fc.record({
    variant: fc.constantFrom(1, 2, 3),
    pipelined: fc.boolean(),
    placement: fc.constantFrom('in-place', 'out-of-place'),
    maxWorkspace: fc.constantFrom(undefined, 0, 30_000, 1e9),
  }),
});

const kernelsIn = ({ trace }) => trace.traceEvents.map(({ cat }) => cat);

describe.each(settings)('the reordered inverse, %j', ({ backend, complex }) => {
  it.each([{ loops: 'auto' }, { sums: 'tree' }])(
    'with %j is within the test ratio, and has the same bits on 1 and 3 threads',
    async (pass) => {
      const property = fc.asyncProperty(
        problems,
        async ({ tile, tiles, missing, factored, scheme, ...rest }) => {
          const a = t.positiveDefinite({ order: tile * tiles - missing, complex, ...rest });
          const common = { tile, backend };
          const factor = factored && (await cholesky(a, common));
          const invert = (threads) => {
            const options = { ...common, ...scheme, ...pass, threads };
            return factor ? factor.inverse(options) : inverse(a, { ...options, method: 'cholesky' });
          };
          const x = await invert(1);
          expect(t.inverseRatio(a, x)).toBeLessThan(30);
          expect(t.sameBits(await invert(3), x)).toBe(true);
        },
      );
      await fc.assert(property, { seed: 18, numRuns: 12 });
    },
  );

  it('really sums in spare tiles, exactly, whatever an earlier call left in them', async () => {
    const options = { tile: 24, backend, sums: 'tree', pipelined: false, threads: 3, trace: true };
    const a = t.positiveDefinite({ order: 130, complex });
    const first = await reported((more) => inverse(a, more), options);
    expect(kernelsIn(first)).toContain('addPartial');
    expect(t.inverseRatio(a, first.result)).toBeLessThan(30);
    expect(t.sameBits(inverseSync(a, { ...options, threads: undefined }), first.result)).toBe(true);
    const integers = t.minMatrix(130);
    expect(t.maxDifference(t.product(integers, await inverse(integers, options)), t.identity(130))).toBe(0);
  });
});

describe('the passes of the inverse', () => {
  const a = t.positiveDefinite({ order: 64 });
  const explained = async (options) =>
    (await reported((more) => inverse(a, more), { tile: 8, variant: 2, ...options })).explanation.join('\n');

  it('are explained, and each set of options gets its own graph', async () => {
    expect(await explained({ variant: 1, loops: 'auto' })).toMatch(/ordered by readiness.* to 98\./);
    expect(await explained({ loops: 'auto' })).toMatch(/ordered by readiness.* to 203\./);
    expect(await explained({ sums: 'tree' })).toMatch(/Sums by trees: 36 spare tiles .* to 149\./);
    expect(await explained({ sums: 'tree', maxWorkspace: 0 })).toMatch(/: 0 spare tiles .* to 203\./);
    expect(await explained({ sums: 'chain' })).not.toMatch(/critical path from/);
  });

  it('share one cap', async () => {
    const maxWorkspace = 10 * 8 * 8 * 8;
    const text = await explained({ sums: 'tree', placement: 'out-of-place', pipelined: false, maxWorkspace });
    const spares = Number(/(\d+) spare tiles/.exec(text)[1]);
    expect(spares).toBeGreaterThan(0);
    expect(spares).toBeLessThanOrEqual(10);
  });

  it('name the pivot that fails', async () => {
    const bad = t.minMatrix(60);
    bad.data[44 * 60 + 44] -= 2;
    const options = { tile: 8, sums: 'tree', pipelined: false, method: 'cholesky' };
    await expect(inverse(bad, options)).rejects.toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index: 45 });
  });
});
