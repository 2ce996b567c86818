// The state of one running graph, in memory that all its threads share.
import { sharedInts, type Ranked } from './ranked.js';
import { ReadySet } from './ready-set.js';

// Each counter has a cache line to itself.
const LINE = 16;
const [READY, SLEEPERS, REMAINING, STOPPED, KNOCKS, SEATS] = [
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
const SPINS = 4000;

const NO_PROCESSOR = 2 ** 31 - 1;

export interface BoardMemory extends Ranked {
  counters: Int32Array;
  /** For each task, how many predecessors have not ended. */
  waiting: Int32Array;
  ready: Int32Array;
  /** For each seat, one more than the processor that its thread started on. */
  processors: Int32Array;
  /** For each operation, whether it is external; and the external tasks that are ready. */
  external?: { operations: boolean[]; ready: Int32Array };
}

export class Board {
  private readonly ready: ReadySet;
  private readonly outside?: ReadySet;
  private readonly counters: Int32Array;

  constructor(readonly memory: BoardMemory) {
    this.ready = new ReadySet(memory.ready, memory.graph.tasks);
    this.outside = memory.external && new ReadySet(memory.external.ready, memory.graph.tasks);
    this.counters = memory.counters;
  }

  static create(ranked: Ranked, seats: number, externalKernels?: readonly string[]): Board {
    const { graph } = ranked;
    const words = ReadySet.words(graph.tasks);
    const take = sharedInts([seats, SEATS + seats, graph.tasks, words, externalKernels ? words : 0]);
    const memory = { ...ranked, processors: take(), counters: take(), waiting: take(), ready: take() };
    const operations =
      externalKernels && graph.operations.map(({ kernel }) => externalKernels.includes(kernel));
    const board = new Board(operations ? { ...memory, external: { operations, ready: take() } } : memory);
    board.memory.waiting.set(graph.predecessorCount);
    board.counters[REMAINING] = graph.tasks;
    for (const task of board.memory.roots) board.offer(task);
    return board;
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

  /** A thread sits down before it first looks at `stopped`, so after `stop` only seated threads touch tiles. */
  sit(seat: number): void {
    Atomics.store(this.counters, SEATS + seat, 1);
  }

  /** Moves this thread if another of the graph's is on its processor. */
  spread(seat: number, stepAside?: (taken: number) => number): void {
    if (!stepAside) return;
    const { processors } = this.memory;
    let own = stepAside(NO_PROCESSOR);
    if (own >= 0 && processors.includes(own + 1)) own = stepAside(own);
    Atomics.store(processors, seat, own + 1);
  }

  isSeated(seat: number): boolean {
    return Atomics.load(this.counters, SEATS + seat) !== 0;
  }

  /** Claims the most urgent ready task. Returns -1 once the graph has stopped, or if none comes and it may not sleep. */
  claim(maySleep = true, patience = 1): number {
    const { counters } = this;
    for (let spins = 0; ; spins++) {
      const count = Atomics.load(counters, READY);
      if (count < 0) return -1;
      if (count > 0 && Atomics.compareExchange(counters, READY, count, count - 1) === count) break;
      if (count > 0 || spins < SPINS * patience) continue;
      if (!maySleep) return -1;
      Atomics.add(counters, SLEEPERS, 1);
      Atomics.wait(counters, READY, 0);
      Atomics.sub(counters, SLEEPERS, 1);
    }
    // The count reserved one member of the set for this thread.
    while (!this.stopped) {
      const place = this.ready.take();
      if (place >= 0) return this.memory.order[place];
    }
    return -1;
  }

  /** Releases the task's successors. Returns one that this thread should run next, for its cache's sake, or -1. */
  finish(task: number, mayKeep = true): number {
    const { graph, waiting, reach } = this.memory;
    const { successorStart, successors, operandStart, operands } = graph;
    const target = (k: number): number => operands[operandStart[k + 1] - 1] >> 2;
    let kept = -1;
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      const next = successors[edge];
      if (Atomics.sub(waiting, next, 1) !== 1) continue;
      if (mayKeep && kept < 0 && target(next) === target(task) && !this.isExternal(next)) kept = next;
      else this.offer(next);
    }
    if (Atomics.sub(this.counters, REMAINING, 1) === 1) this.stop();
    if (kept < 0 || this.stopped) return -1;
    const best = this.ready.peek();
    if (best < 0 || best >= reach[kept]) return kept;
    this.offer(kept);
    return -1;
  }

  /** An external task that is ready, or -1. */
  takeExternal(): number {
    Atomics.store(this.counters, KNOCKS, 0);
    return this.outside?.take() ?? -1;
  }

  /** Sleeps for a while, or until an external task becomes ready. */
  nap(milliseconds: number): void {
    Atomics.wait(this.counters, KNOCKS, 0, milliseconds);
  }

  private isExternal(task: number): boolean {
    return this.memory.external?.operations[this.memory.graph.operation[task]] ?? false;
  }

  private offer(task: number): void {
    if (this.isExternal(task)) {
      this.outside?.add(task);
      Atomics.store(this.counters, KNOCKS, 1);
      Atomics.notify(this.counters, KNOCKS);
      return;
    }
    this.ready.add(this.memory.rank[task]);
    Atomics.add(this.counters, READY, 1);
    if (Atomics.load(this.counters, SLEEPERS) > 0) Atomics.notify(this.counters, READY, 1);
  }
}
