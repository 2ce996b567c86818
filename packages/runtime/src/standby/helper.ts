// A pool thread on standby. Waking it costs about 100 µs by a message, 30 from `Atomics.wait`, and under 1 while it
// spins. So after each graph it spins for a moment, then sleeps, and only then goes back to the pool.
import { loadKernels } from '@tilewise/kernels';
import { createExecutor } from '../executor.js';
import { toFailure } from '../failure.js';
import { clock, cores } from '../host.js';
import type { StandbyJob } from '../job.js';
import { decodeTiles } from '../tile-table.js';
import { Mailbox } from './mailbox.js';

/** Long enough to bridge the work that a call, or a loop of calls, does between two graphs. */
const SPIN_MILLISECONDS = 1;

/** Short enough that a program which has finished ends without a pause that anyone would notice. */
const SLEEP_MILLISECONDS = 25;

/** Looks at the mailbox between two at the clock, when it also lets other threads have its core. */
const SPINS_A_LOOK = 512;

/** Returns whether it is worth spinning for the next graph. */
function help(mailbox: Mailbox, { heap, thread }: StandbyJob): boolean {
  const { scheduler, backend, table, helpers } = mailbox.read();
  if (thread >= helpers) return false;
  const hasOwnCore = helpers < cores;
  if (scheduler.stopped) return hasOwnCore;
  const { graph } = scheduler.memory.ranked;
  // A thread that has no room for its kernels fails here, and leaves the graph to the others.
  const execute = createExecutor({ graph, backend, ...decodeTiles(table, [heap]) });
  scheduler.spread(thread, loadKernels().stepAside);
  try {
    scheduler.work(execute, hasOwnCore, loadKernels().stepAside);
  } catch (error) {
    mailbox.fail(toFailure(error));
    scheduler.stop();
  }
  return hasOwnCore;
}

/** Returns whether another post came in time. */
function awaitPost(mailbox: Mailbox, seen: number, spins: boolean): boolean {
  for (const end = clock.now() + SPIN_MILLISECONDS; spins && clock.now() < end;) {
    for (let k = 0; k < SPINS_A_LOOK; k++) if (mailbox.posted !== seen) return true;
    loadKernels().stepAside?.(-1);
  }
  mailbox.sleep(seen, SLEEP_MILLISECONDS);
  return mailbox.posted !== seen;
}

export function standBy(job: StandbyJob): void {
  const mailbox = new Mailbox(job.mailbox);
  try {
    for (let spins = false; ;) {
      const seen = mailbox.posted;
      if (mailbox.dismissals !== job.dismissals) return;
      try {
        spins = mailbox.enter() ? help(mailbox, job) : job.thread + 1 < cores;
      } finally {
        mailbox.leave();
      }
      if (!awaitPost(mailbox, seen, spins)) return;
    }
  } finally {
    mailbox.markAbsent(job.thread, job.dismissals);
  }
}
