// One pool for the process, started by the first graph that needs it.
import { cores, startPool, whenIdle, type Pool } from './host.js';
import { singleton } from './singleton.js';
import type { Failure, Job } from './thread.js';

/** Threads that have had no work for this long end, and with them their hold on shared memory. */
const IDLE_MILLISECONDS = 30_000;

interface Running {
  pool: Pool;
  size: number;
  jobs: number;
  cancelIdle?: () => void;
}

const state = singleton<{ current?: Running }>('pool', () => ({}));

function retire(running: Running): void {
  if (state.current === running) state.current = undefined;
  running.cancelIdle?.();
  if (running.jobs === 0) running.pool.destroy();
}

/** Runs a job on a pool of at least `threads` threads. */
export async function submit(job: Job, threads: number): Promise<Failure | undefined> {
  if (state.current && state.current.size < threads) retire(state.current);
  // Sizes double, so that growing demands restart the pool only a few times.
  const size = Math.max(threads, Math.min(cores, 2 ** Math.ceil(Math.log2(threads))));
  const running = (state.current ??= { pool: startPool(size), size, jobs: 0 });
  running.cancelIdle?.();
  running.jobs++;
  try {
    return await running.pool.run(job);
  } catch (error) {
    retire(running);
    throw error;
  } finally {
    running.jobs--;
    if (state.current !== running) retire(running);
    else if (running.jobs === 0) running.cancelIdle = whenIdle(IDLE_MILLISECONDS, () => retire(running));
  }
}
