import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, choleskySync, inverse, lstsq, solve } from '../src/index.js';
import { settings } from './cases.js';

const FORMS = [
  ...['bordered', 'left-looking', 'right-looking'].flatMap((order) => [
    { order },
    { order, barriers: 'fork-join' },
  ]),
  { barriers: 'sync1' },
  { barriers: 'sync2' },
];

async function traceOf(a, options) {
  let events;
  await cholesky(a, { tile: 8, ...options, trace: true, onReport: (r) => (events = r.trace.traceEvents) });
  return events;
}

describe.each(settings)('on $backend, complex: $complex', ({ backend, complex }) => {
  const a = t.positiveDefinite({ order: 61, condition: 1e6, complex });
  const b = t.random({ rows: 61, cols: 2, complex });
  const fixed = { backend, tile: 8 };

  it('gives the same factor in every order, with any barriers and under any policy', async () => {
    const l = choleskySync(a, fixed).lowerSync();
    const x = await solve(a, b, fixed);
    expect(t.choleskyRatio(a, l)).toBeLessThan(30);
    for (const form of FORMS) {
      expect(t.sameBits(choleskySync(a, { ...fixed, ...form }).lowerSync(), l)).toBe(true);
      for (const policy of [undefined, 'max', 'min', 'random']) {
        const options = { ...fixed, ...form, policy, threads: 3 };
        expect(t.sameBits(await (await cholesky(a, options)).lower(), l)).toBe(true);
        expect(t.sameBits(await solve(a, b, options), x)).toBe(true);
      }
    }
  });

  it('takes a policy in other calls, with no count of threads', async () => {
    const [tall, y] = [t.random({ rows: 61, cols: 20, complex }), b];
    expect(t.sameBits(await inverse(a, { ...fixed, policy: 'min' }), await inverse(a, fixed))).toBe(true);
    const fits = [await lstsq(tall, y, { ...fixed, policy: 'random' }), await lstsq(tall, y, fixed)];
    expect(t.sameBits(fits[0].x, fits[1].x)).toBe(true);
  });
});

const a = t.positiveDefinite({ order: 48, condition: 10 });

it.each(FORMS.filter((form) => form.barriers))('lets no task cross a barrier: %o', async (form) => {
  const events = await traceOf(a, { ...form, threads: 3 });
  const barriers = events.flatMap(({ cat }, k) => (cat === 'barrier' ? [k] : []));
  expect(barriers.length).toBeGreaterThanOrEqual(10);
  for (const k of barriers) {
    const lastStart = Math.max(...events.slice(0, k).map(({ ts }) => ts));
    expect(Math.min(...events.slice(k + 1).map(({ ts }) => ts))).toBeGreaterThan(lastStart);
  }
});

it('draws the same order from the same seed, and another from another', async () => {
  const started = async (seed) =>
    (await traceOf(a, { policy: 'random', seed, threads: 1 }))
      .toSorted((x, y) => x.ts - y.ts)
      .map(({ name }) => name);
  expect(await started(1)).toEqual(await started(1));
  expect(await started(1)).not.toEqual(await started(2));
});

it('says where an order, barriers or a policy has no effect, and refuses what cannot be', async () => {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  await inverse(a, { order: 'bordered', barriers: 'fork-join', onWarning });
  choleskySync(a, { policy: 'min', onWarning });
  expect(warnings.map((text) => text.split(' has no effect')[0])).toEqual(['order', 'barriers', 'policy']);
  for (const call of [cholesky, (m, options) => solve(m, m, options)])
    await expect(call(a, { order: 'bordered', barriers: 'sync1' })).rejects.toMatchObject({ code: 'OPTION' });
});
