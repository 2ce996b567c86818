// The state of one running graph, in memory that all its threads share.
import { tileOf } from '@tilewise/dag';
import { sharedInts, type Ranked } from './ranked.js';
import { ReadySet } from './ready-set.js';

// Each counter has a cache line to itself.
const LINE = 16;
const [READY, SLEEPERS, REMAINING, STOPPED, WAKEUPS, JOINED] = [
  0,
  LINE,
  2 * LINE,
  3 * LINE,
  4 * LINE,
  5 * LINE,
];

/** What READY is set to when nothing more will start. Late additions cannot bring it back to zero. */
const CLOSED = -(2 ** 30);

/** Looks at READY before a thread sleeps: some tens of microseconds, about what waking it would cost. */
const SPIN_LIMIT = 4000;

/** In a brief graph it does so this many times, which is about a millisecond. */
const BRIEF_SPINS = 30;

const NO_PROCESSOR = 2 ** 31 - 1;

export interface SchedulerMemory {
  ranked: Ranked;
  counters: Int32Array;
  /** For each task, how many predecessors have not ended. */
  waiting: Int32Array;
  ready: Int32Array;
  /** For each thread, one more than the processor that it started on. */
  processors: Int32Array;
  /** For each operation, whether it is external; and the external tasks that are ready. */
  external?: { operations: boolean[]; ready: Int32Array };
}

export class Scheduler {
  private readonly ready: ReadySet;
  private readonly outside?: ReadySet;
  private readonly counters: Int32Array;

  constructor(readonly memory: SchedulerMemory) {
    this.ready = new ReadySet(memory.ready, memory.ranked.graph.tasks);
    this.outside = memory.external && new ReadySet(memory.external.ready, memory.ranked.graph.tasks);
    this.counters = memory.counters;
  }

  /** The lengths of `processors`, `counters`, `waiting` and `ready`. */
  static lengths(tasks: number, threads: number): number[] {
    return [threads, JOINED + threads, tasks, ReadySet.words(tasks)];
  }

  /** The view that any thread has of a state whose arrays `take` gives in turn. */
  static over(ranked: Ranked, take: () => Int32Array, externalKernels?: readonly string[]): Scheduler {
    const operations =
      externalKernels && ranked.graph.operations.map(({ kernel }) => externalKernels.includes(kernel));
    const [processors, counters, waiting, ready] = [take(), take(), take(), take()];
    const external = operations && { operations, ready: take() };
    return new Scheduler({ ranked, processors, counters, waiting, ready, external });
  }

  static create(ranked: Ranked, threads: number, externalKernels?: readonly string[]): Scheduler {
    const { tasks } = ranked.graph;
    const take = sharedInts([
      ...Scheduler.lengths(tasks, threads),
      externalKernels ? ReadySet.words(tasks) : 0,
    ]);
    return Scheduler.over(ranked, take, externalKernels).start();
  }

  /** Makes the first tasks ready. The arrays must hold zeros. */
  start(): this {
    const { graph, roots } = this.memory.ranked;
    this.memory.waiting.set(graph.predecessorCount);
    this.counters[REMAINING] = graph.tasks;
    for (let k = 0; k < roots.length; k++) this.enqueue(roots[k]);
    return this;
  }

  get remaining(): number {
    return Atomics.load(this.counters, REMAINING);
  }

  get stopped(): boolean {
    return Atomics.load(this.counters, STOPPED) !== 0;
  }

  /** Lets no more tasks start, and wakes every thread. */
  stop(): void {
    Atomics.store(this.counters, STOPPED, 1);
    Atomics.store(this.counters, READY, CLOSED);
    Atomics.notify(this.counters, READY);
  }

  /** A thread joins before it first looks at `stopped`, so after `stop` only those that have joined touch tiles. */
  join(thread: number): void {
    Atomics.store(this.counters, JOINED + thread, 1);
  }

  /** Moves this thread if another of the graph's is on its processor. */
  spread(thread: number, stepAside?: (taken: number) => number): void {
    if (!stepAside) return;
    const { processors } = this.memory;
    let own = stepAside(NO_PROCESSOR);
    if (own >= 0 && processors.includes(own + 1)) own = stepAside(own);
    Atomics.store(processors, thread, own + 1);
  }

  hasJoined(thread: number): boolean {
    return Atomics.load(this.counters, JOINED + thread) !== 0;
  }

  /** Claims the most urgent ready task. Returns -1 once the graph has stopped, or if none comes and it may not sleep. */
  claim(maySleep = true): number {
    const { counters } = this;
    for (let spins = 0; ; spins++) {
      const count = Atomics.load(counters, READY);
      if (count < 0) return -1;
      if (count > 0 && Atomics.compareExchange(counters, READY, count, count - 1) === count) break;
      if (count > 0 || spins < SPIN_LIMIT) continue;
      if (!maySleep) return -1;
      Atomics.add(counters, SLEEPERS, 1);
      Atomics.wait(counters, READY, 0);
      Atomics.sub(counters, SLEEPERS, 1);
    }
    // The count reserved one member of the set for this thread.
    while (!this.stopped) {
      const place = this.ready.take();
      if (place >= 0) return this.memory.ranked.order[place];
    }
    return -1;
  }

  /**
   * Runs tasks until the graph stops. In a `brief` one it spins longer, since a woken thread may land on a busy core.
   * Between spins it lets others have the core: the engine's compiler and collector need one too.
   */
  work(execute: (task: number) => void, brief: boolean, stepAside?: (taken: number) => number): void {
    for (let task = -1, idle = 0; !this.stopped;) {
      if (task < 0) task = this.claim(!brief || ++idle > BRIEF_SPINS);
      if (task < 0) stepAside?.(-1);
      else {
        execute(task);
        task = this.finish(task);
        idle = 0;
      }
    }
  }

  /** Releases the task's successors. Returns one that this thread should run next, for its cache's sake, or -1. */
  finish(task: number, mayKeep = true): number {
    const { waiting, ranked } = this.memory;
    const { graph, reach } = ranked;
    const { successorStart, successors, operandStart, operands } = graph;
    const target = (k: number): number => tileOf(operands[operandStart[k + 1] - 1]);
    let kept = -1;
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      const next = successors[edge];
      if (Atomics.sub(waiting, next, 1) !== 1) continue;
      if (mayKeep && kept < 0 && target(next) === target(task) && !this.isExternal(next)) kept = next;
      else this.enqueue(next);
    }
    if (Atomics.sub(this.counters, REMAINING, 1) === 1) this.stop();
    if (kept < 0 || this.stopped) return -1;
    const best = this.ready.peek();
    if (best < 0 || best >= reach[kept]) return kept;
    this.enqueue(kept);
    return -1;
  }

  /** An external task that is ready, or -1. */
  takeExternal(): number {
    Atomics.store(this.counters, WAKEUPS, 0);
    return this.outside?.take() ?? -1;
  }

  /** Sleeps for a while, or until an external task becomes ready. */
  awaitExternal(milliseconds: number): void {
    Atomics.wait(this.counters, WAKEUPS, 0, milliseconds);
  }

  private isExternal(task: number): boolean {
    return this.memory.external?.operations[this.memory.ranked.graph.operation[task]] ?? false;
  }

  private enqueue(task: number): void {
    if (this.isExternal(task)) {
      this.outside?.add(task);
      Atomics.store(this.counters, WAKEUPS, 1);
      Atomics.notify(this.counters, WAKEUPS);
      return;
    }
    this.ready.add(this.memory.ranked.rank[task]);
    Atomics.add(this.counters, READY, 1);
    if (Atomics.load(this.counters, SLEEPERS) > 0) Atomics.notify(this.counters, READY, 1);
  }
}
