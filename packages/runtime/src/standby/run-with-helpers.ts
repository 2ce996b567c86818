// Running on the calling thread, beside whichever helpers are standing by. It never waits for one to come.
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError } from '@tilewise/tiles';
import { createExecutor } from '../executor.js';
import { revive } from '../failure.js';
import { clock } from '../host.js';
import { SLICE_MILLISECONDS, type RunOptions, type RunResult } from '../options.js';
import { ranked, rankTasks } from '../ranked.js';
import type { Scheduler } from '../scheduler.js';
import { encodeTiles, TILE_FIELDS, type Loans } from '../tile-table.js';
import type { Workload } from '../workload.js';
import { MOST_HELPERS, type Mailbox } from './mailbox.js';
import { currentTeam, muster, recordHold, type Team } from './team.js';

type Options = Pick<RunOptions, 'signal' | 'onProgress' | 'weights' | 'priorities'>;

/** Looks at a mailbox that a helper has yet to leave, which takes it microseconds if it is running. */
const LEAVING_SPINS = 5000;

/** Idle rounds in a row, of tens of microseconds each, after which a helper that holds a task is taken for dead. */
const MOST_IDLE_ROUNDS = 2e6;

/** The loans of graphs whose helpers never answered. They are kept, in case one wakes up and uses them. */
const abandoned: Workload[] = [];

function becomesFree(mailbox: Mailbox): boolean {
  for (let k = 0; k < LEAVING_SPINS; k++) if (mailbox.isFree) return true;
  return false;
}

/** A helper that was set aside by the system while leaving gets the processor for so many moments. */
const LEAVING_ROUNDS = 8;

/** Whether the mailbox can take a graph. It cannot while another call is using it. */
function isAvailable(mailbox: Mailbox): boolean {
  for (let round = 0; round < LEAVING_ROUNDS && !mailbox.isOpen; round++) {
    if (becomesFree(mailbox)) return true;
    loadKernels().stepAside?.(-1);
  }
  return false;
}

function lostHelper(team: Team, work: Workload): TilewiseError {
  abandoned.push(work);
  const cause = (team.problem ??= new Error('it stopped answering'));
  return new TilewiseError('WORKER_FAILED', `A worker thread died: ${cause.message}`, { cause });
}

function* share(team: Team, work: Workload, scheduler: Scheduler, options: Options): Generator<void, void> {
  const total = work.graph.tasks;
  const { stepAside } = loadKernels();
  const execute = createExecutor(work);
  let resumed = clock.now();
  for (let task = -1, idle = 0; !scheduler.stopped;) {
    if (task < 0) task = scheduler.claim(false);
    if (task >= 0) {
      execute(task);
      task = scheduler.finish(task);
      idle = 0;
    } else if (!scheduler.stopped) {
      if (++idle > MOST_IDLE_ROUNDS) throw lostHelper(team, work);
      stepAside?.(-1);
    }
    if (clock.now() - resumed < SLICE_MILLISECONDS) continue;
    options.onProgress?.({ done: total - scheduler.remaining, total });
    yield;
    options.signal?.throwIfAborted();
    resumed = clock.now();
  }
  recordHold(clock.now() - resumed);
}

/**
 * Yields whenever it has held the thread for a slice. Gives nothing, having run nothing, if the graph cannot go
 * through the mailbox. Ends only when no helper is in a task.
 */
export function* runWithHelpers(
  work: Workload,
  loans: Loans,
  wanted: number,
  options: Options,
): Generator<void, RunResult | undefined> {
  const { graph, backend, tileCount } = work;
  const team = currentTeam();
  if (!team || TILE_FIELDS * tileCount > team.mailbox.table.length || !isAvailable(team.mailbox))
    return undefined;
  const { mailbox, heap } = team;
  if (encodeTiles(work, mailbox.table, loans, heap.data).length > 1) return undefined;
  const helpers = Math.min(wanted, MOST_HELPERS);
  const { priorities, weights = 'flops' } = options;
  const scheduler = mailbox.open(
    priorities ? rankTasks(graph, priorities) : ranked(graph, weights),
    backend,
    tileCount,
    helpers,
  );
  if (!scheduler) return undefined;

  try {
    scheduler.spread(helpers, loadKernels().stepAside);
    muster(team, helpers);
    yield* share(team, work, scheduler, options);
  } finally {
    scheduler.stop();
    mailbox.close();
    // After a failure, helpers may still be in their last tasks.
    for (
      let round = 0;
      scheduler.remaining > 0 && !abandoned.includes(work) && !becomesFree(mailbox);
      round++
    ) {
      if (round > MOST_IDLE_ROUNDS) lostHelper(team, work);
      loadKernels().stepAside?.(-1);
    }
  }
  if (scheduler.remaining > 0) throw mailbox.failure ? revive(mailbox.failure) : lostHelper(team, work);
  options.onProgress?.({ done: graph.tasks, total: graph.tasks });
  return team.problem
    ? { threads: 1, fallback: team.problem.message.split('\n')[0] }
    : { threads: helpers + 1 };
}
