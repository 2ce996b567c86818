// Running on the calling thread, in program order.
import { createExecutor } from './executor.js';
import { clock } from './host.js';
import {
  PROGRESS_MILLISECONDS,
  SLICE_MILLISECONDS,
  type AnyTiles,
  type RunResult,
  type RunSyncOptions,
} from './options.js';
import { timed, TIMING_FIELDS, toTrace } from './trace.js';
import type { Workload } from './workload.js';

/** Yields whenever it has held the thread for a slice. */
export function* runHere(work: Workload, options: RunSyncOptions<AnyTiles>): Generator<void, RunResult> {
  const { signal, onProgress } = options;
  const total = work.graph.tasks;
  const timings = options.trace ? new Float64Array(TIMING_FIELDS * total) : undefined;
  let execute = createExecutor(work, options.kernels);
  if (timings) execute = timed(execute, timings, 0);
  let paused = clock.now();
  let reported = paused;
  for (let done = 0; done < total; done++) {
    const time = done === 0 ? paused : clock.now();
    if (time - reported > PROGRESS_MILLISECONDS) {
      onProgress?.({ done, total });
      reported = time;
    }
    if (time - paused > SLICE_MILLISECONDS) {
      yield;
      paused = clock.now();
    }
    signal?.throwIfAborted();
    execute(done);
  }
  onProgress?.({ done: total, total });
  return { threads: 0, trace: timings && toTrace(work.graph, timings) };
}
