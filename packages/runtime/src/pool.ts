// One pool for the process, started by the first graph that needs it.
import { addressSpaceLeft } from '@tilewise/tiles';
import { cores, startPool, whenIdle, type Pool } from './host.js';
import { pack } from './parcel.js';
import { singleton } from './singleton.js';
import type { Failure } from './failure.js';
import type { Job } from './job.js';

/** Threads that have had no work for this long end, and with them their hold on shared memory. */
const IDLE_MILLISECONDS = 30_000;

/** The address space of a small thread: 64 MB for malloc's arena, and the rest for its code, heap and stack. */
const THREAD_BYTES = 2 ** 27;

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

/**
 * How many threads the pool can have. V8 ends the process if a thread finds no address space, so under `ulimit -v`
 * threads get half of what is left. Such a pool never grows: its threads may not have taken their share yet.
 */
export function roomForThreads(): number {
  const bytes = addressSpaceLeft();
  return bytes === Infinity ? Infinity : (state.current?.size ?? Math.floor(bytes / 2 / THREAD_BYTES));
}

function start(threads: number): Running {
  const room = roomForThreads();
  if (room === 0) throw new Error('the limit on address space (ulimit -v) leaves no room for one');
  const limited = room < Infinity;
  // Sizes double, so that growing demands restart the pool only a few times.
  const ahead = limited ? cores : Math.min(cores, 2 ** Math.ceil(Math.log2(threads)));
  const size = Math.min(room, Math.max(threads, ahead));
  return { pool: startPool(size, limited), size, jobs: 0 };
}

/** Runs a job on a pool of at least `threads` threads, if there is room for them. */
export async function submit(job: Job, threads: number): Promise<Failure | undefined> {
  if (state.current && state.current.size < Math.min(threads, roomForThreads())) retire(state.current);
  const running = (state.current ??= start(threads));
  running.cancelIdle?.();
  running.jobs++;
  try {
    return await running.pool.run(pack(job));
  } catch (error) {
    retire(running);
    throw error;
  } finally {
    running.jobs--;
    if (state.current !== running) retire(running);
    else if (running.jobs === 0) running.cancelIdle = whenIdle(IDLE_MILLISECONDS, () => retire(running));
  }
}
