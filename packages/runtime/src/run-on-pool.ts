// Running on the pool: each thread gets one job, and they share the tasks through a scheduler in shared memory.
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError } from '@tilewise/tiles';
import { onAbort } from './abort.js';
import { assist } from './assist.js';
import { Scheduler } from './scheduler.js';
import { createExecutor } from './executor.js';
import { revive } from './failure.js';
import { cores, nextTurn, whenIdle } from './host.js';
import { droppedBytes } from './memory.js';
import { PROGRESS_MILLISECONDS, type AnyTiles, type RunOptions, type RunResult } from './options.js';
import { roomForThreads, submit } from './pool.js';
import { ranked, rankTasks } from './ranked.js';
import { dismissStandby } from './standby/team.js';
import { mark, timed, TIMING_FIELDS, toTrace } from './trace.js';
import { encodeTiles, TILE_FIELDS, type Loans } from './tile-table.js';
import type { Workload } from './workload.js';

/** Gives a `fallback`, having run nothing, if no thread could start. Settles only when no thread is in a task. */
export async function runOnPool(
  work: Workload,
  loans: Loans,
  wanted: number,
  module: string | undefined,
  own: Readonly<Record<string, unknown>> | undefined,
  options: RunOptions<AnyTiles>,
): Promise<RunResult> {
  const { graph, backend } = work;
  const { signal, onProgress, external, priorities, weights = module ? 'unit' : 'flops' } = options;
  const total = graph.tasks;
  const threads = Math.max(1, Math.min(wanted, roomForThreads()));
  const scheduler = Scheduler.create(
    priorities ? rankTasks(graph, priorities) : ranked(graph, weights),
    threads,
    external?.kernels,
  );
  const timings = options.trace
    ? new Float64Array(new SharedArrayBuffer(8 * TIMING_FIELDS * total))
    : undefined;

  const errors: unknown[] = [];
  const unstarted: Error[] = [];
  let settle!: () => void;
  const settled = new Promise<void>((resolve) => (settle = resolve));
  function fail(error: unknown): void {
    errors.push(error);
    scheduler.stop();
    settle();
  }

  // A lone thread looks out for external tasks between its own, so that nothing competes for its core.
  const assisted = !module && (external ? threads === 1 : !!options.assist && threads > 1);
  const { stepAside } = loadKernels();
  if (assisted) scheduler.spread(threads - 1, stepAside);
  const table = new Float64Array(new SharedArrayBuffer(8 * TILE_FIELDS * work.tileCount));
  const arrays = encodeTiles(work, table, loans);
  dismissStandby();
  const jobs = Array.from({ length: assisted ? threads - 1 : threads }, (_, thread) =>
    submit(
      {
        table,
        arrays,
        backend,
        external: work.external,
        scheduler: scheduler.memory,
        thread,
        module,
        timings,
        brief: assisted && threads <= cores,
        dropped: droppedBytes(),
      },
      threads,
    ).then(
      (failure) => (failure ? fail(revive(failure)) : scheduler.remaining === 0 && settle()),
      (cause: Error) => {
        if (scheduler.hasJoined(thread)) {
          fail(new TilewiseError('WORKER_FAILED', `A worker thread died: ${cause.message}`, { cause }));
        } else if (unstarted.push(cause) === threads) {
          settle();
        }
      },
    ),
  );

  const report = (): void => {
    cancelReport = whenIdle(PROGRESS_MILLISECONDS, report);
    try {
      onProgress?.({ done: total - scheduler.remaining, total });
    } catch (error) {
      fail(error);
    }
  };
  const cancelAbort = signal && onAbort(signal, () => fail(signal.reason));
  let cancelReport = onProgress && whenIdle(PROGRESS_MILLISECONDS, report);
  if (assisted || external) {
    let execute: ((task: number) => void) | undefined;
    const executor = (): typeof execute => {
      if (execute || !(assisted || unstarted.length === threads)) return execute;
      execute = createExecutor(work, own);
      return timings ? (execute = timed(execute, timings, threads - 1)) : execute;
    };
    const note = timings && ((task: number, ended: boolean) => mark(timings, task, ended, threads));
    // A thread that was woken on this processor gets its chance to move.
    stepAside?.(-1);
    await assist(scheduler, { executor, external, mark: note }).catch(fail);
  }
  // Even a call that this thread finished lets the event loop turn, which is when memory comes back.
  await (scheduler.remaining > 0 ? settled : nextTurn());
  cancelReport?.();
  cancelAbort?.();

  // A job that is still queued behind another call will find the scheduler stopped, and touch nothing.
  if (errors.length > 0) {
    await Promise.all(jobs.filter((_, thread) => scheduler.hasJoined(thread)));
    throw errors[0];
  }
  if (scheduler.remaining > 0) return { threads: 0, fallback: unstarted[0].message.split('\n')[0] };
  onProgress?.({ done: total, total });
  const trace = timings && toTrace(graph, timings);
  const alone = jobs.length > 0 && unstarted.length === jobs.length;
  if (alone) return { threads: 1, fallback: unstarted[0].message.split('\n')[0], trace };
  return { threads: threads - unstarted.length, trace };
}
