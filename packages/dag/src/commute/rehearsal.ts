/**
 * Plays a loosened graph on unlimited processors, and notes the order in which things start. An update starts when
 * its inputs are ready and its run has an idle sum to go into. The tile itself is one sum. A run that would be late
 * gets further ones in spare tiles, and two sums with nothing left to do are added, which makes a binary tree.
 */
import { gridTiles, originalTile, shapeOf, tileOf } from '../graph.js';
import { Heap } from './heap.js';
import { canSplit, type Loosened, NONE, type Run } from './runs.js';
import { Script } from './script.js';

export interface Splitting {
  maxTiles: number;
  /** The weights of adding two sums and of clearing a spare. */
  addition: number;
  clearing: number;
  /** The length to aim for. A run splits only where waiting would miss it. */
  target: number;
}

export interface Rehearsal {
  script: Script;
  /** When the last task ends. The script's critical path is no longer. */
  length: number;
  /** For each run, how long after its last update it closed. */
  delays: Float64Array;
}

/** A run while it is played. */
interface Progress {
  readonly index: number;
  readonly run: Run;
  /** The updates whose inputs are ready. */
  readonly ready: Heap;
  /** The tiles of the sums that nothing is changing. */
  readonly idle: number[];
  sums: number;
  unfinished: number;
  unstartedWork: number;
  /** When the update that started last will end. */
  busyUntil: number;
  lastEnd: number;
}

/** Of several ready updates, the one of longest `tail` goes first; without tails, the one that was ready first. */
export function rehearse(loosened: Loosened, tail?: Float64Array, splitting?: Splitting): Rehearsal {
  return new Player(loosened, tail, splitting).play();
}

class Player {
  private readonly script = new Script();
  /** By time: the ends of nodes, and under higher numbers the `actions`. */
  private readonly events = new Heap();
  private readonly actions: (() => void)[] = [];
  private readonly waiting: Int32Array;
  private readonly progress: Progress[];
  /** For each update that has started, the tile of its sum. */
  private readonly sumOf: Int32Array;
  private readonly delays: Float64Array;
  /** The runs to which something has happened at this instant. */
  private readonly stirred = new Set<Progress>();
  /** The spares not in use, by shape. */
  private readonly vacant = new Map<number, number[]>();
  private now = 0;
  private length = 0;

  constructor(
    private readonly loosened: Loosened,
    private readonly tail?: Float64Array,
    private readonly splitting?: Splitting,
  ) {
    const { nodes, runs } = loosened;
    this.waiting = nodes.predecessorCount.slice();
    for (const { close } of runs) this.waiting[close]++;
    this.sumOf = new Int32Array(nodes.tasks);
    this.delays = new Float64Array(runs.length);
    this.progress = runs.map((run, index) => ({
      index,
      run,
      ready: new Heap(),
      idle: [],
      sums: 1,
      unfinished: run.size,
      unstartedWork: run.work,
      busyUntil: Infinity,
      lastEnd: 0,
    }));
  }

  play(): Rehearsal {
    const { events, stirred, waiting } = this;
    for (let node = 0; node < waiting.length; node++) if (waiting[node] === 0) this.release(node);
    do {
      // The whole instant comes first, so that a run chooses among all that is ready.
      while (events.leastKey <= this.now) {
        const event = events.pop();
        if (event < waiting.length) this.finish(event);
        else this.actions[event - waiting.length]();
      }
      for (const progress of stirred) this.advance(progress);
      stirred.clear();
      this.now = events.leastKey;
    } while (events.size > 0);
    return { script: this.script, length: this.length, delays: this.delays };
  }

  private release(node: number): void {
    const { taskOf, runOf, cost } = this.loosened;
    if (runOf[node] === NONE) {
      this.script.task(taskOf[node]);
    } else {
      const progress = this.progress[runOf[node]];
      if (taskOf[node] !== NONE) {
        progress.ready.push(this.tail ? -this.tail[node] : this.now, node);
        this.stirred.add(progress);
        return;
      }
      const { open, source, handle } = progress.run;
      if (node === open && source !== NONE) this.script.copy(source, tileOf(handle));
    }
    this.events.push(this.now + cost[node], node);
  }

  private finish(node: number): void {
    const { nodes, taskOf, runOf } = this.loosened;
    this.length = this.now;
    for (let edge = nodes.successorStart[node]; edge < nodes.successorStart[node + 1]; edge++)
      this.satisfy(nodes.successors[edge]);
    if (runOf[node] === NONE) return;
    const progress = this.progress[runOf[node]];
    if (node === progress.run.close) return;
    progress.idle.push(node === progress.run.open ? tileOf(progress.run.handle) : this.sumOf[node]);
    if (taskOf[node] !== NONE) progress.unfinished--;
    progress.lastEnd = this.now;
    this.stirred.add(progress);
  }

  private satisfy(node: number): void {
    if (--this.waiting[node] === 0) this.release(node);
  }

  private at(time: number, action: () => void): void {
    this.events.push(time, this.waiting.length + this.actions.push(action) - 1);
  }

  private advance(progress: Progress): void {
    const { ready, idle } = progress;
    while (ready.size > 0 && idle.length > 0) this.startUpdate(progress, idle.pop()!, 0);
    if (this.splitting && canSplit(progress.run)) {
      this.split(progress, this.splitting);
      while (idle.length >= 2) this.startAddition(progress, this.splitting);
    }
    if (progress.unfinished > 0 || progress.sums > 1 || idle.length === 0) return;
    idle.pop();
    this.delays[progress.index] = this.now - progress.lastEnd;
    this.satisfy(progress.run.close);
  }

  private startUpdate(progress: Progress, sum: number, delay: number): void {
    const { taskOf, cost } = this.loosened;
    const node = progress.ready.pop();
    this.sumOf[node] = sum;
    this.script.task(taskOf[node], sum);
    progress.unstartedWork -= cost[node];
    progress.busyUntil = this.now + delay + cost[node];
    this.events.push(progress.busyUntil, node);
  }

  /** Gives new sums to the ready updates that cannot wait. */
  private split(progress: Progress, { target, addition, clearing, maxTiles }: Splitting): void {
    const { ready, run } = progress;
    const tail = this.tail!;
    while (ready.size > 0) {
      // The latest start that leaves time for this update's own successors, and for the rest of the run.
      const rest = Math.max(progress.unstartedWork / progress.sums, this.loosened.cost[ready.first]);
      const latest = target - Math.max(tail[ready.first], rest + tail[run.close]);
      if (progress.sums === 1 && progress.busyUntil <= latest) return;
      const alarm = latest - addition * Math.ceil(Math.log2(progress.sums + 1));
      if (alarm > this.now) return this.at(alarm, () => this.stirred.add(progress));
      const spare = this.takeSpare(tileOf(run.handle), maxTiles);
      if (spare === NONE) return;
      progress.sums++;
      this.script.clear(spare);
      this.startUpdate(progress, spare, clearing);
    }
  }

  private startAddition(progress: Progress, { addition }: Splitting): void {
    const tile = tileOf(progress.run.handle);
    const [a, b] = progress.idle.splice(-2);
    const [part, sum] = a === tile ? [b, a] : [a, b];
    this.script.add(part, sum);
    this.at(this.now + addition, () => {
      this.vacantLike(tile).push(part);
      progress.sums--;
      progress.idle.push(sum);
      this.stirred.add(progress);
    });
  }

  private takeSpare(like: number, maxTiles: number): number {
    const { graph } = this.loosened;
    const { spares } = this.script;
    const vacant = this.vacantLike(like).pop();
    if (vacant !== undefined) return vacant;
    if (spares.length >= maxTiles) return NONE;
    return gridTiles(graph.grids) + graph.spares.length + spares.push(originalTile(graph, like)) - 1;
  }

  private vacantLike(tile: number): number[] {
    const shape = shapeOf(this.loosened.graph, tile);
    let spares = this.vacant.get(shape);
    if (!spares) this.vacant.set(shape, (spares = []));
    return spares;
  }
}
