// What the calling thread does while the pool runs a graph: some of its tasks, or those that wait on the outside.
import type { Scheduler } from './scheduler.js';
import { clock, nextTurn } from './host.js';
import { SLICE_MILLISECONDS, type External } from './options.js';

/** How long it sleeps when it has only to look out for external tasks. */
const POLL_MILLISECONDS = 0.1;

export interface Assistance {
  /** Gives the way to run a task, if this thread is to run any. */
  executor(): ((task: number) => void) | undefined;
  external?: External;
  /** Hears when an external task starts, and when it ends. */
  mark?(task: number, ended: boolean): void;
}

export async function assist(scheduler: Scheduler, { executor, external, mark }: Assistance): Promise<void> {
  for (let task = -1; ; await nextTurn()) {
    const execute = executor();
    for (const end = clock.now() + SLICE_MILLISECONDS; clock.now() < end;) {
      if (scheduler.stopped) return;
      let active = false;
      if (external) {
        for (let next = scheduler.takeExternal(); next >= 0; next = scheduler.takeExternal()) {
          mark?.(next, false);
          external.start(next);
        }
        for (const ended of external.poll()) {
          active = true;
          mark?.(ended, true);
          scheduler.finish(ended, false);
        }
      }
      if (execute && task < 0) task = scheduler.claim(false);
      if (execute && task >= 0) {
        execute(task);
        task = scheduler.finish(task);
      } else if (external && !active) scheduler.awaitExternal(POLL_MILLISECONDS);
    }
  }
}
