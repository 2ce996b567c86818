/** Times calls that may be too short to time one by one. */
import type { Output } from './problem.js';
import type { Routine } from './routine.js';

/**
 * Calls a routine for at least `seconds`, and at least once. Gives the time of one call. `inspect` gets the
 * last result once the clock has stopped.
 */
export async function timeBatch(
  { call, read, release }: Routine,
  seconds: number,
  inspect?: (output: Output) => void,
): Promise<number> {
  let result: unknown;
  let calls = 0;
  let elapsed: number;
  const start = performance.now();
  do {
    // The clock is read seldom, since that takes as long as the smallest calls do.
    for (const end = calls + 1 + (calls >> 2); calls < end; calls++) {
      if (calls > 0) release?.(result);
      result = call();
      if (result instanceof Promise) result = await result;
    }
    elapsed = (performance.now() - start) / 1000;
  } while (elapsed < seconds);
  try {
    inspect?.(read(result));
  } finally {
    release?.(result);
  }
  return elapsed / calls;
}
