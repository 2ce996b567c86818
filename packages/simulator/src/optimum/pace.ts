import { show, TilewiseError } from '../error.js';
import { checkProcessors } from '../inputs.js';
import type { Incumbent } from './incumbent.js';
import type { OptimumOptions } from './result.js';
import { clock, nextTurn } from './time.js';

/** A computation that pauses after each small step. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** How long, in milliseconds, a search keeps the event loop waiting. */
const SLICE = 20;

/** Checks the options, and returns the reading of `clock.now()` at which to stop. */
export function deadlineOf({ processors, timeLimit = 60, signal }: OptimumOptions): number {
  checkProcessors(processors);
  if (typeof timeLimit !== 'number' || !(timeLimit >= 0)) {
    throw new TilewiseError('OPTION', `timeLimit must be 0 or more seconds; received ${show(timeLimit)}.`);
  }
  signal?.throwIfAborted();
  return clock.now() + 1000 * timeLimit;
}

/** Steps through a search until it has a proof or its time is up. */
export async function pace(
  search: Steps,
  incumbent: Incumbent,
  deadline: number,
  signal?: AbortSignal,
): Promise<void> {
  let pause = clock.now() + SLICE;
  while (!incumbent.proved) {
    const now = clock.now();
    if (now >= deadline) return;
    if (now >= pause) {
      await nextTurn();
      signal?.throwIfAborted();
      pause = clock.now() + SLICE;
    }
    if (search.next().done) return;
  }
}
