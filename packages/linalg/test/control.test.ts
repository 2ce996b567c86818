import * as t from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { cholesky, inverse, inverseSync, solve } from '../src/index.js';
import { backends } from './cases.js';

const a = t.positiveDefinite({ order: 100 });

describe.each(backends)('on %s', (backend) => {
  const options = { backend, tile: 16, threads: 2 };
  const expectWorking = async () => expect(t.inverseRatio(a, await inverse(a, options))).toBeLessThan(30);

  it('refuses to start on an aborted signal', async () => {
    const reason = new Error('too late');
    const signal = AbortSignal.abort(reason);
    await expect(cholesky(a, { ...options, signal })).rejects.toBe(reason);
    await expect((await cholesky(a, options)).inverse({ signal })).rejects.toBe(reason);
    expect(() => inverseSync(a, { backend, signal })).toThrow(reason);
  });

  it.each([1, 2])('leaves the event loop free to abort it on %i threads, and then works', async (threads) => {
    const controller = new AbortController();
    const running = inverse(t.minMatrix(1500), { backend, threads, tile: 32, signal: controller.signal });
    setTimeout(() => controller.abort('enough'));
    await expect(running).rejects.toBe('enough');
    await expectWorking();
  });

  it.each([inverse, inverseSync])('reports progress that rises to the total in %o', async (call) => {
    const seen = [];
    await call(t.minMatrix(400), {
      backend,
      tile: 32,
      onProgress: ({ done, total }) => seen.push(done / total),
    });
    expect(seen).toEqual(seen.toSorted((x, y) => x - y));
    expect(seen.at(-1)).toBe(1);
  });

  it('rejects with what a progress callback throws, and then works', async () => {
    const onProgress = () => {
      throw new Error('from the callback');
    };
    await expect(inverse(a, { ...options, onProgress })).rejects.toThrow('from the callback');
    await expectWorking();
  });

  it('keeps calls in flight apart, though one fails and one is aborted', async () => {
    const matrices = [60, 61, 90, 17, 75, 60].map((order, seed) => t.positiveDefinite({ order, seed }));
    const controller = new AbortController();
    const doomed = Promise.allSettled([
      cholesky(t.scaled(a, -1), options),
      solve(t.minMatrix(700), new Float64Array(700), { ...options, signal: controller.signal }),
    ]);
    const running = matrices.map((m, k) => inverse(m, { ...options, threads: 1 + (k % 3) }));
    controller.abort('enough');
    for (const [k, x] of (await Promise.all(running)).entries()) {
      expect(t.inverseRatio(matrices[k], x)).toBeLessThan(30);
    }
    expect(await doomed).toMatchObject([{ reason: { code: 'NOT_POSITIVE_DEFINITE' } }, { reason: 'enough' }]);
  });

  it('warns of a sink that the call cannot use', async () => {
    const warnings = [];
    const given = { ...options, into: { open() {}, write() {} }, onWarning: (text) => warnings.push(text) };
    await inverse(a, given);
    expect(warnings).toEqual([]);
    expect(await solve(a, new Float64Array(100), given)).toHaveLength(100);
    expect(warnings).toEqual([expect.stringContaining('into has no effect')]);
  });

  it('reports its plan, and traces each kernel of a 7 x 7 tile Cholesky', async () => {
    let report;
    await cholesky(a, { ...options, trace: true, onReport: (value) => (report = value) });
    expect(report).toMatchObject({ backend, threads: 2, tile: 16, warnings: [] });
    expect(report.flops / (100 ** 3 / 3)).toBeCloseTo(1, 1);
    const tasks = report.trace.traceEvents.filter(({ ph }) => ph === 'X');
    const count = (kernel) => tasks.filter(({ name }) => name.toLowerCase().startsWith(kernel)).length;
    expect(['potrf', 'trsm', 'syrk', 'gemm'].map(count)).toEqual([7, 21, 21, 35]);
  });
});
