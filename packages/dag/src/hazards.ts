/**
 * Edges from hazards. In program order, and for each part of each tile, a task follows the last task that
 * changed the part (read after write, write after write) and, if it changes the part itself, all that have read
 * it since (write after read).
 */
import { Access, type Graph, gridTiles, LOWER, tileOf, UPPER, WHOLE } from './graph.js';
import { IntList } from './int-list.js';

/** A graph before its edges are known. */
export type Program = Omit<Graph, 'successorStart' | 'successors' | 'predecessorCount'>;

const NONE = -1;

class Hazards {
  /** The predecessors of all tasks, one task after another. */
  readonly predecessors = new IntList();
  /** For each task, the latest one that follows it: this finds both duplicate edges and sinks. */
  private readonly follower: Int32Array;
  /** For each part of each tile, the last task that changed it. */
  private readonly writer: Int32Array;
  /** For each tile, the head of a linked list in `readers`, whose nodes are (task, parts, next). */
  private readonly firstReader: Int32Array;
  private readonly readers: Int32Array;
  private readersUsed = 0;
  private lastBarrier = NONE;

  constructor({ tasks, grids, spares, access, sources }: Program) {
    const tiles = gridTiles(grids) + spares.length;
    let reads = 0;
    for (let k = 0; k < access.length; k++) {
      if (access[k] === Access.read || (sources && sources[k] !== NONE)) reads++;
    }
    this.follower = new Int32Array(tasks).fill(NONE);
    this.writer = new Int32Array(2 * tiles).fill(NONE);
    this.firstReader = new Int32Array(tiles).fill(NONE);
    this.readers = new Int32Array(3 * reads);
  }

  read(task: number, tile: number, parts: number): void {
    this.followWriters(task, tile, parts);
    const node = this.readersUsed;
    this.readersUsed += 3;
    this.readers[node] = task;
    this.readers[node + 1] = parts;
    this.readers[node + 2] = this.firstReader[tile];
    this.firstReader[tile] = node;
  }

  change(task: number, tile: number, parts: number): void {
    const { readers } = this;
    this.followWriters(task, tile, parts);
    let kept = NONE;
    for (let node = this.firstReader[tile], next: number; node !== NONE; node = next) {
      next = readers[node + 2];
      if (readers[node + 1] & parts) this.follow(task, readers[node]);
      readers[node + 1] &= ~parts;
      if (readers[node + 1] === 0) continue;
      readers[node + 2] = kept;
      kept = node;
    }
    this.firstReader[tile] = kept;
    if (parts & UPPER) this.writer[2 * tile] = task;
    if (parts & LOWER) this.writer[2 * tile + 1] = task;
  }

  /** A barrier follows the sinks since the last one. Every other task there leads to a sink. */
  barrier(task: number): void {
    for (let earlier = Math.max(this.lastBarrier, 0); earlier < task; earlier++) {
      if (this.follower[earlier] === NONE) this.follow(task, earlier);
    }
    this.lastBarrier = task;
  }

  followBarrier(task: number): void {
    this.follow(task, this.lastBarrier);
  }

  private followWriters(task: number, tile: number, parts: number): void {
    if (parts & UPPER) this.follow(task, this.writer[2 * tile]);
    if (parts & LOWER) this.follow(task, this.writer[2 * tile + 1]);
  }

  private follow(task: number, earlier: number): void {
    // An edge across a barrier is implied by it.
    if (earlier === NONE || earlier < this.lastBarrier) return;
    if (earlier === task || this.follower[earlier] === task) return;
    this.follower[earlier] = task;
    this.predecessors.push(earlier);
  }
}

export function inferEdges(program: Program): Graph {
  const { tasks, operations, operation, operandStart, operands, access, sources } = program;
  const barrier = operations.findIndex(({ kernel }) => kernel === 'barrier');
  const hazards = new Hazards(program);
  const { predecessors } = hazards;
  const predecessorCount = new Int32Array(tasks);
  for (let task = 0; task < tasks; task++) {
    const before = predecessors.length;
    for (let k = operandStart[task]; k < operandStart[task + 1]; k++) {
      if (sources && sources[k] !== NONE) hazards.read(task, sources[k], WHOLE);
      if (access[k] === Access.read) hazards.read(task, tileOf(operands[k]), operands[k] & WHOLE);
      else hazards.change(task, tileOf(operands[k]), operands[k] & WHOLE);
    }
    if (operation[task] === barrier) hazards.barrier(task);
    else if (predecessors.length === before) hazards.followBarrier(task);
    predecessorCount[task] = predecessors.length - before;
  }
  return { ...program, ...transpose(predecessors.view(), predecessorCount), predecessorCount };
}

/** A counting sort of the edges by the task that they leave. */
function transpose(
  predecessors: Int32Array,
  counts: Int32Array,
): Pick<Graph, 'successorStart' | 'successors'> {
  const successorStart = new Int32Array(counts.length + 1);
  for (let edge = 0; edge < predecessors.length; edge++) successorStart[predecessors[edge]]++;
  for (let task = 0; task < counts.length; task++) successorStart[task + 1] += successorStart[task];
  const successors = new Int32Array(predecessors.length);
  for (let task = counts.length - 1, edge = predecessors.length; task >= 0; task--) {
    for (let left = counts[task]; left > 0; left--) successors[--successorStart[predecessors[--edge]]] = task;
  }
  return { successorStart, successors };
}
