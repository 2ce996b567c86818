// What a pool thread does with a job.
import { loadKernels } from '@tilewise/kernels';
import { createExecutor } from './executor.js';
import { toFailure, type Failure } from './failure.js';
import type { GraphJob, Job } from './job.js';
import { promptCollection } from './memory.js';
import { unpack, type Parcel } from './parcel.js';
import { Scheduler } from './scheduler.js';
import { standBy } from './standby/helper.js';
import { decodeTiles } from './tile-table.js';
import { timed } from './trace.js';

let dropped = 0;

async function runGraph(job: GraphJob): Promise<Failure | undefined> {
  const { backend, external, thread } = job;
  // A thread that has no room for its kernels fails here, before it joins, and leaves the graph to the others.
  loadKernels(backend);
  const scheduler = new Scheduler(job.scheduler);
  try {
    const own =
      job.module === undefined
        ? undefined
        : await import(/* @vite-ignore */ /* webpackIgnore: true */ job.module);
    scheduler.join(thread);
    if (scheduler.stopped) return undefined;
    scheduler.spread(thread, loadKernels().stepAside);
    const { graph } = job.scheduler.ranked;
    const execute = createExecutor({ graph, backend, external, ...decodeTiles(job.table, job.arrays) }, own);
    scheduler.work(
      job.timings ? timed(execute, job.timings, thread) : execute,
      job.brief,
      loadKernels().stepAside,
    );
    return undefined;
  } catch (error) {
    scheduler.stop();
    return toFailure(error);
  }
}

export default async function work(parcel: Parcel<Job>): Promise<Failure | undefined> {
  const job = unpack(parcel);
  promptCollection(job.dropped - dropped);
  dropped = job.dropped;
  return 'mailbox' in job ? void standBy(job) : runGraph(job);
}
