// What a pool thread does with its one job for a graph: run ready tasks until there are none left.
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError, type ErrorCode } from '@tilewise/tiles';
import { Board, type BoardMemory } from './board.js';
import { createExecutor, type Workload } from './executor.js';
import { promptCollection } from './memory.js';
import { unpack, type Parcel } from './parcel.js';
import { timed } from './trace.js';

export interface Job extends Omit<Workload, 'graph'> {
  board: BoardMemory;
  seat: number;
  /** The URL of a module of the user's kernels. */
  module?: string;
  timings?: Float64Array;
  /** Whether the graph is too short to sleep in: a woken thread may land on a busy processor. */
  brief?: boolean;
  /** The shared memory that the calling thread has let go of so far, in bytes. */
  dropped: number;
}

/** Structured clone would strip an error of its code, so a failure travels as data. */
export interface Failure {
  code: ErrorCode;
  message: string;
  index?: number;
  stack?: string;
}

let dropped = 0;

export default async function work(parcel: Parcel<Job>): Promise<Failure | undefined> {
  const job = unpack(parcel);
  // A thread that has no room for its kernels fails here, before it joins, and leaves the graph to the others.
  loadKernels(job.backend);
  const board = new Board(job.board);
  try {
    const own = job.module === undefined ? undefined : await import(/* @vite-ignore */ job.module);
    board.sit(job.seat);
    if (board.stopped) return undefined;
    board.spread(job.seat, loadKernels().stepAside);
    promptCollection(job.dropped - dropped);
    dropped = job.dropped;
    let execute = createExecutor({ ...job, graph: job.board.graph }, own);
    if (job.timings) execute = timed(execute, job.timings, job.seat);
    const patience = job.brief ? 30 : 1;
    for (let task = board.claim(true, patience); task >= 0;) {
      execute(task);
      task = board.finish(task);
      if (task < 0) task = board.claim(true, patience);
    }
    return undefined;
  } catch (error) {
    board.stop();
    const { message, cause } = error as Error;
    if (!(error instanceof TilewiseError)) return { code: 'WORKER_FAILED', message };
    return { code: error.code, message, index: error.index, stack: (cause as Error | undefined)?.stack };
  }
}
