// Where a call's tile work is done. A list of tasks runs in order on the calling thread, or becomes a graph for
// threads. Its predicted cost alone picks between the two, and they give the same bits.
import type { Kernels } from '@tilewise/kernels';
import { run, runInOrder, runSync, type TileViews } from '@tilewise/runtime';
import type { Tiles } from '../input/tiles.js';
import type { Options } from '../options.js';
import { BRIEF_SECONDS, HOLD_SECONDS, type Cost, type Machine } from '../plan/plan.js';
import { byName, graphOf } from './graphs.js';
import { Memory } from './memory.js';
import { urgencies } from './policy.js';
import { ALONE, runAcross, type Ranks } from './ranks.js';
import type { Reporter } from './reporter.js';
import type { Job, Steps } from './steps.js';

/** Starting the pool holds the calling thread for about this long, so brief calls do so only once they add up to it. */
const POOL_START_SECONDS = 0.01;
let secondsBeforePool = 0;

export class Workspace {
  readonly memory: Memory;
  readonly ranks: Ranks;
  /** Whether other threads had a part in the call. */
  hadHelp = false;

  constructor(
    readonly kernels: Kernels,
    readonly machine: Machine,
    private readonly reporter: Reporter,
    private readonly options: Options,
  ) {
    const { cluster } = options;
    this.ranks = cluster ?? ALONE;
    this.memory = new Memory(
      cluster && ((i, j) => cluster.owns(i, j)),
      !cluster && kernels.lend !== undefined,
    );
    this.memory.shared = cluster !== undefined;
  }

  /** Threads must be able to borrow the result. A trace shows the algorithm's own tasks alone, as a simulation does. */
  get canStoreInGraph(): boolean {
    return this.memory.lends && !this.options.trace;
  }

  /** Takes memory that threads can see from now on, if work of this cost will use them. */
  prepareFor({ threads }: Cost): void {
    if (threads > 0) this.memory.shared = true;
  }

  /** Runs a job on matrices in the call's own memory, or a factor's. */
  *run(job: Job, matrices: readonly Tiles[], cost: Cost): Steps<void> {
    const { kernels, memory, options } = this;
    const cluster =
      options.cluster && matrices.some(({ replicated }) => !replicated) ? options.cluster : undefined;
    // A policy needs a thread that ranks its tasks. The calling thread alone runs them as they are listed.
    const hasPolicy = options.policy !== undefined && !this.machine.blocking;
    const threads = cluster
      ? (options.threads ?? cluster.threads)
      : Math.max(hasPolicy ? 1 : 0, this.threadsFor(cost));
    if (!cluster && threads === 0 && (cost.seconds < HOLD_SECONDS || this.machine.blocking))
      return this.runHolding(job, matrices, cost, 0);

    const graph = graphOf(job, matrices);
    const { onProgress, end } = this.reporter.startGraph(graph.tasks, this.ranks.rank);
    const { backend, signal, trace } = options;
    const assist = cost.seconds < BRIEF_SECONDS;
    const tiles = byName(job, matrices);
    const { weights } = job;
    const priorities = hasPolicy ? urgencies(graph, weights ?? 'flops', options) : undefined;
    const how = { tiles, threads, assist, backend, weights, priorities, signal, trace, onProgress };
    if (threads > 0 && !memory.lends) for (const each of matrices) memory.share(each);
    end(yield cluster ? runAcross(cluster, kernels, memory, graph, tiles, how) : run(graph, how));
  }

  /** Runs products, sums and copies before it returns, so they may be on the caller's own arrays. */
  runNow(job: Job, matrices: readonly TileViews[], cost: Cost): void {
    this.runHolding(job, matrices, cost, this.helpersFor(cost));
  }

  /** The same for changes of layout, which are no part of the call's progress or trace. */
  convert(job: Job, matrices: readonly TileViews[], helpers: number): void {
    const tiles = byName(job, matrices);
    runSync(graphOf(job, matrices), { tiles, helpers, backend: this.options.backend, weights: 'unit' });
  }

  /** The threads that can help with arrays that are not shared. */
  helpersFor(cost: Cost): number {
    const helpers = this.kernels.backend === 'native' ? Math.max(0, this.threadsFor(cost) - 1) : 0;
    if (helpers > 0) this.hadHelp = true;
    return helpers;
  }

  private threadsFor({ threads, seconds }: Cost): number {
    if (threads === 0 || this.options.threads !== undefined) return threads;
    return (secondsBeforePool += seconds * threads) < POOL_START_SECONDS ? 0 : threads;
  }

  private runHolding(job: Job, matrices: readonly TileViews[], cost: Cost, helpers: number): void {
    const { backend, signal, trace } = this.options;
    if (helpers === 0 && cost.seconds < HOLD_SECONDS && !trace && !job.pass && !job.ownGrids)
      return this.reporter.ranInOrder(runInOrder(this.kernels, job.names, matrices, job.list));
    const graph = graphOf(job, matrices);
    const { onProgress, end } = this.reporter.startGraph(graph.tasks, this.ranks.rank);
    const tiles = byName(job, matrices);
    end(runSync(graph, { tiles, helpers, backend, weights: job.weights, signal, trace, onProgress }));
  }
}
