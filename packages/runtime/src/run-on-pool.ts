// Running on the pool: each thread gets one job, and they share the tasks through a board.
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError } from '@tilewise/tiles';
import { Board } from './board.js';
import { createExecutor, type Workload } from './executor.js';
import { cores, nextTurn } from './host.js';
import { droppedBytes } from './memory.js';
import { PROGRESS_MILLISECONDS, SLICE_MILLISECONDS, type RunOptions, type RunResult } from './options.js';
import { submit } from './pool.js';
import type { Failure } from './thread.js';
import { timed, TIMING_FIELDS, toTrace } from './trace.js';

function revive({ code, message, index, stack }: Failure): TilewiseError {
  const cause = stack === undefined ? undefined : Object.assign(new Error(message), { stack });
  return new TilewiseError(code, message, { cause, ...(index !== undefined && { index }) });
}

/** Takes tasks on the calling thread until the board stops. */
async function assist(
  board: Board,
  work: Workload,
  timings: Float64Array | undefined,
  seat: number,
): Promise<void> {
  const execute = timings ? timed(createExecutor(work), timings, seat) : createExecutor(work);
  for (let task = -1; !board.stopped; await nextTurn()) {
    const end = performance.now() + SLICE_MILLISECONDS;
    while (!board.stopped && performance.now() < end) {
      if (task < 0) task = board.claim(false);
      if (task < 0) continue;
      execute(task);
      task = board.finish(task);
    }
    if (board.stopped) return;
  }
}

/** Gives a `fallback`, having run nothing, if no thread could start. Settles only when no thread is in a task. */
export async function runOnPool(
  work: Workload,
  threads: number,
  module: string | undefined,
  options: RunOptions,
): Promise<RunResult> {
  const { graph, ...rest } = work;
  const { signal, onProgress, weights = module ? 'unit' : 'flops' } = options;
  const total = graph.tasks;
  const board = Board.create(graph, weights, threads);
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

  const assisted = !!options.assist && !module && threads > 1;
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

  const abort = (): void => fail(signal?.reason);
  const report = (): void => {
    try {
      onProgress?.({ done: total - board.remaining, total });
    } catch (error) {
      fail(error);
    }
  };
  signal?.addEventListener('abort', abort);
  const timer = onProgress && setInterval(report, PROGRESS_MILLISECONDS);
  if (assisted) {
    // A thread that was woken on this processor gets its chance to move.
    stepAside?.(-1);
    await assist(board, work, timings, threads - 1).catch(fail);
  }
  // Even a call that this thread finished lets the event loop turn, which is when memory comes back.
  await (board.remaining > 0 ? settled : nextTurn());
  clearInterval(timer);
  signal?.removeEventListener('abort', abort);

  // A job that is still queued behind another call will find the board stopped, and touch nothing.
  if (errors.length > 0) {
    await Promise.all(jobs.filter((_, seat) => board.isSeated(seat)));
    throw errors[0];
  }
  if (board.remaining > 0) return { threads: 0, fallback: unstarted[0].message.split('\n')[0] };
  onProgress?.({ done: total, total });
  return { threads, trace: timings && toTrace(graph, timings) };
}
