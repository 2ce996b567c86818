import { afterEach, describe, expect, it, vi } from 'vitest';
import { optimalQr, solveIntegerProgram } from '../src/optimum.js';

afterEach(() => void vi.useRealTimers());

describe.each([
  ['timers', { toFake: ['setTimeout', 'setImmediate'] }],
  ['timers and clocks', { toFake: ['setTimeout', 'setImmediate', 'performance', 'Date'] }],
])('under fake %s', (_, fakes) => {
  it('a search that is too long to finish stops at its limit', async () => {
    vi.useFakeTimers(fakes);
    const { proved, makespan, lowerBound } = await optimalQr({
      rows: 12,
      cols: 6,
      processors: 7,
      timeLimit: 0.1,
    });
    expect(proved).toBe(false);
    expect(makespan).toBeGreaterThan(lowerBound);
  });

  it('the integer program settles when it has a signal', async () => {
    vi.useFakeTimers(fakes);
    const { signal } = new AbortController();
    // GEQRT weighs 4.
    expect(await solveIntegerProgram({ rows: 1, cols: 1, signal })).toMatchObject({
      makespan: 4,
      proved: true,
    });
  });
});
