/**
 * One pass of array renaming. It walks the program, timing it on unlimited processors, and moves a tile to
 * another place whenever changing it where it lies would hold a task past its deadline.
 */
import { Access, type Graph, gridTiles, tileOf, WHOLE } from '../graph.js';
import type { Program } from '../hazards.js';
import { IntList } from '../int-list.js';
import { TaskList } from '../task-list.js';
import { SparePool } from './spare-pool.js';
import { Timeline } from './timeline.js';

/** What decides the moves. */
export interface Clock {
  /** The latest harmless start of a task whose inputs are there at `ready`; `barrier` is the last one's end. */
  deadline(task: number, ready: number, barrier: number): number;
  end(task: number, start: number): number;
}

export interface Placement {
  program: Program;
  /** For each task of the original graph, its index in `program`. */
  position: Int32Array;
  /** When the last task ends. */
  length: number;
}

export function placeTiles(graph: Graph, clock: Clock, maxTiles: number): Placement {
  return new Pass(graph, clock, maxTiles).run();
}

class Pass {
  private readonly list = new TaskList();
  private readonly sources = new IntList();
  private readonly timeline: Timeline;
  private readonly pool: SparePool;
  /** For each tile, where its current values lie. */
  private readonly place: Int32Array;
  /** For each tile, the last task that names it. */
  private readonly lastUse: Int32Array;
  /** The index of the operation that copies a tile back. It is appended if the graph has none. */
  private readonly copy: number;
  private barrier = 0;
  private length = 0;

  constructor(
    private readonly graph: Graph,
    private readonly clock: Clock,
    maxTiles: number,
  ) {
    const tiles = gridTiles(graph.grids) + graph.spares.length;
    this.timeline = new Timeline(tiles);
    this.pool = new SparePool(graph, this.timeline, maxTiles);
    this.place = new Int32Array(tiles).map((_, tile) => tile);
    this.lastUse = new Int32Array(tiles);
    for (let task = 0; task < graph.tasks; task++)
      for (const tile of this.named(task)) this.lastUse[tile] = task;
    const copy = graph.operations.findIndex(({ kernel, args }) => kernel === 'copy' && isEmpty(args));
    this.copy = copy < 0 ? graph.operations.length : copy;
  }

  run(): Placement {
    const { graph } = this;
    const position = new Int32Array(graph.tasks);
    for (let task = 0; task < graph.tasks; task++) {
      const named = this.named(task);
      position[task] = this.emit(task, named);
      // Copying back at once, and not at the end, frees the spare for another tile.
      for (const tile of named)
        if (this.lastUse[tile] === task && this.place[tile] !== tile) this.copyBack(tile);
    }
    const columns = this.list.columns();
    const appended = columns.operation.includes(graph.operations.length);
    const program = {
      ...columns,
      operations: appended ? [...graph.operations, { kernel: 'copy', args: {} }] : graph.operations,
      grids: graph.grids,
      spares: Int32Array.from([...graph.spares, ...this.pool.made]),
      sources: this.sources.view().slice(),
    };
    return { program, position, length: this.length };
  }

  /** The tiles of a task's operands, and those that an earlier renaming copies into them. */
  private named(task: number): number[] {
    const { operandStart, operands, sources } = this.graph;
    const tiles: number[] = [];
    for (let k = operandStart[task]; k < operandStart[task + 1]; k++) {
      tiles.push(tileOf(operands[k]));
      if (sources && sources[k] >= 0) tiles.push(sources[k]);
    }
    return tiles;
  }

  private emit(task: number, named: number[]): number {
    const { operations, operation, operandStart, operands, access, sources } = this.graph;
    const { timeline, place } = this;
    const [first, last] = [operandStart[task], operandStart[task + 1]];
    const { kernel } = operations[operation[task]];
    const ready = kernel === 'barrier' ? this.length : this.ready(task);
    const deadline = this.clock.deadline(task, ready, this.barrier);
    const before = named.map((tile) => place[tile]);
    const offset = this.sources.length - first;

    let start = ready;
    for (let k = first; k < last; k++) {
      const tile = tileOf(operands[k]);
      const parts = operands[k] & WHOLE;
      let source = sources && sources[k] >= 0 ? place[sources[k]] : -1;
      if (access[k] !== Access.read) {
        const old = place[tile];
        const wait = access[k] === Access.update ? timeline.released(old, parts) : timeline.free(old, parts);
        // A move takes the whole tile along, and must not part two operands that the kernel expects to be one.
        const movable = parts === WHOLE && source < 0 && named.indexOf(tile) === named.lastIndexOf(tile);
        if (movable && wait > deadline) place[tile] = this.pool.take(tile, old, wait, deadline);
        if (place[tile] !== old && access[k] === Access.update) source = old;
        start = Math.max(start, timeline.free(place[tile], parts));
      }
      this.operand(4 * place[tile] + parts, access[k], source);
    }

    const end = this.clock.end(task, start);
    for (let k = first; k < last; k++) {
      const source = this.sources.data[offset + k];
      if (source >= 0) timeline.record(source, WHOLE, Access.read, end);
      timeline.record(place[tileOf(operands[k])], operands[k] & WHOLE, access[k], end);
    }
    // Only now, or another operand of this task could land on a place that it still copies from.
    named.forEach((tile, k) => {
      if (before[k] !== place[tile] && before[k] !== tile) this.pool.vacate(tile, before[k]);
    });
    this.length = Math.max(this.length, end);
    if (kernel === 'barrier') this.barrier = end;
    return this.list.close(operation[task], this.graph.marks?.[task]);
  }

  /** When all the values that a task needs are there. */
  private ready(task: number): number {
    const { operandStart, operands, access, sources } = this.graph;
    let ready = this.barrier;
    for (let k = operandStart[task]; k < operandStart[task + 1]; k++) {
      if (access[k] === Access.write) continue;
      const tile = sources && sources[k] >= 0 ? sources[k] : tileOf(operands[k]);
      ready = Math.max(ready, this.timeline.available(this.place[tile], operands[k] & WHOLE));
    }
    return ready;
  }

  private copyBack(tile: number): void {
    const { timeline } = this;
    const spare = this.place[tile];
    const end = Math.max(timeline.available(spare, WHOLE), timeline.free(tile, WHOLE));
    timeline.record(spare, WHOLE, Access.read, end);
    this.operand(4 * spare + WHOLE, Access.read, -1);
    this.operand(4 * tile + WHOLE, Access.write, -1);
    this.list.close(this.copy);
    this.place[tile] = tile;
    this.pool.vacate(tile, spare);
  }

  private operand(handle: number, access: number, source: number): void {
    this.list.operand(handle, access);
    this.sources.push(source);
  }
}

function isEmpty(args: object): boolean {
  return Object.keys(args).length === 0;
}
