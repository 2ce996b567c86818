// Running on the pool: each thread gets one job, and they share the tasks through a board.
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError } from '@tilewise/tiles';
import { onAbort } from './abort.js';
import { attend } from './attend.js';
import { Board } from './board.js';
import { createExecutor, type Workload } from './executor.js';
import { cores, nextTurn, whenIdle } from './host.js';
import { droppedBytes } from './memory.js';
import { PROGRESS_MILLISECONDS, type RunOptions, type RunResult } from './options.js';
import { roomForThreads, submit } from './pool.js';
import { ranked, rankTasks } from './ranked.js';
import type { Failure } from './thread.js';
import { mark, timed, TIMING_FIELDS, toTrace } from './trace.js';

function revive({ code, message, index, stack }: Failure): TilewiseError {
  const cause = stack === undefined ? undefined : Object.assign(new Error(message), { stack });
  return new TilewiseError(code, message, { cause, ...(index !== undefined && { index }) });
}

/** Gives a `fallback`, having run nothing, if no thread could start. Settles only when no thread is in a task. */
export async function runOnPool(
  work: Workload,
  wanted: number,
  module: string | undefined,
  own: Readonly<Record<string, unknown>> | undefined,
  options: RunOptions,
): Promise<RunResult> {
  const { graph, ...rest } = work;
  const { signal, onProgress, external, priorities, weights = module ? 'unit' : 'flops' } = options;
  const total = graph.tasks;
  const threads = Math.max(1, Math.min(wanted, roomForThreads()));
  const board = Board.create(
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
    board.stop();
    settle();
  }

  // A lone thread looks out for external tasks between its own, so that nothing competes for its core.
  const assisted = !module && (external ? threads === 1 : !!options.assist && threads > 1);
  const { stepAside } = loadKernels();
  if (assisted) board.spread(threads - 1, stepAside);
  const jobs = Array.from({ length: assisted ? threads - 1 : threads }, (_, seat) =>
    submit(
      {
        ...rest,
        board: board.memory,
        seat,
        module,
        timings,
        brief: assisted && threads <= cores,
        dropped: droppedBytes(),
      },
      threads,
    ).then(
      (failure) => (failure ? fail(revive(failure)) : board.remaining === 0 && settle()),
      (cause: Error) => {
        if (board.isSeated(seat)) {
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
      onProgress?.({ done: total - board.remaining, total });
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
    await attend(board, { executor, external, mark: note }).catch(fail);
  }
  // Even a call that this thread finished lets the event loop turn, which is when memory comes back.
  await (board.remaining > 0 ? settled : nextTurn());
  cancelReport?.();
  cancelAbort?.();

  // A job that is still queued behind another call will find the board stopped, and touch nothing.
  if (errors.length > 0) {
    await Promise.all(jobs.filter((_, seat) => board.isSeated(seat)));
    throw errors[0];
  }
  if (board.remaining > 0) return { threads: 0, fallback: unstarted[0].message.split('\n')[0] };
  onProgress?.({ done: total, total });
  const trace = timings && toTrace(graph, timings);
  const alone = jobs.length > 0 && unstarted.length === jobs.length;
  if (alone) return { threads: 1, fallback: unstarted[0].message.split('\n')[0], trace };
  return { threads: threads - unstarted.length, trace };
}
