import { checkChoice, isIndex, show, TilewiseError } from './error.js';
import { Access, type Args, type Graph, type GridLayout, type Handle, Mark, WHOLE } from './graph.js';
import { TileGrid } from './grid.js';
import { inferEdges } from './hazards.js';
import { checkTaskCount } from './limits.js';
import { OperationTable } from './operations.js';
import { TaskList } from './task-list.js';

export interface Task {
  reads?: Handle | readonly Handle[];
  /** Read, then changed. */
  updates?: Handle | readonly Handle[];
  /** Overwritten without being read. */
  writes?: Handle | readonly Handle[];
  args?: Args;
  /**
   * For a task that changes just one tile. True lets `orderUpdates` exchange it with the tile's neighbouring updates
   * that have the same mark. 'sum' also promises that it only adds a term, so `sumByTrees` may add that elsewhere.
   */
  commutes?: boolean | 'sum';
}

/** What an algorithm lists its tasks to: a `GraphBuilder`, or something that runs each as it comes. */
export type TaskSink = Pick<GraphBuilder, 'add' | 'announce' | 'barrier'>;

const TASK_KEYS = ['reads', 'updates', 'writes', 'args', 'commutes'];

// Handles are stored as 32-bit integers.
const MAX_TILES = 2 ** 29;

/** Collects tasks in the order of a sequential program, and infers which of them must wait for which. */
export class GraphBuilder {
  private readonly grids = new Map<string, GridLayout>();
  private readonly table = new OperationTable();
  private readonly list = new TaskList();
  private tiles = 0;

  /** Declares a matrix of `rows` x `cols` tiles. */
  grid(name: string, rows: number, cols: number): TileGrid {
    if (typeof name !== 'string' || name === '' || this.grids.has(name)) {
      throw new TilewiseError('OPTION', `Each grid needs a name of its own; received ${show(name)}.`);
    }
    const size = `${show(rows)} x ${show(cols)}`;
    if (!isIndex(rows, Infinity) || !isIndex(cols, Infinity)) {
      throw new TilewiseError('SHAPE', `${name} must have whole numbers of tiles; received ${size}.`);
    }
    const first = this.tiles;
    this.tiles += rows * cols;
    this.grids.set(name, { name, rows, cols, first });
    return new TileGrid(name, rows, cols, first);
  }

  /** Throws if this many more tasks would be too many, before any time or memory is spent on them. */
  announce(tasks: number): void {
    if (typeof tasks !== 'number' || !(tasks >= 0)) {
      throw new TilewiseError('OPTION', `A count of tasks must be 0 or more; received ${show(tasks)}.`);
    }
    checkTaskCount(this.list.length + tasks);
  }

  /** Appends a task and returns its index. */
  add(kernel: string, task: Task = {}): number {
    if (kernel === 'barrier') {
      throw new TilewiseError('OPTION', `The kernel name 'barrier' is reserved: call barrier() instead.`);
    }
    // A misspelt key would lose edges silently.
    for (const key in task) checkChoice('A key of a task', key, TASK_KEYS);
    this.open();
    this.operands(kernel, task.reads, Access.read);
    this.operands(kernel, task.updates, Access.update);
    this.operands(kernel, task.writes, Access.write);
    return this.list.close(
      this.table.intern(kernel, task.args),
      task.commutes === undefined ? Mark.none : markOf(kernel, task),
    );
  }

  /** Appends a task of no weight that follows all earlier tasks and precedes all later ones. */
  barrier(): number {
    this.open();
    return this.list.close(this.table.intern('barrier'));
  }

  /** The graph of the tasks so far. Later additions do not change it. */
  build(): Graph {
    this.checkTiles();
    this.list.abandon();
    return inferEdges({
      ...this.list.columns(),
      operations: [...this.table.operations],
      grids: [...this.grids.values()],
      spares: new Int32Array(0),
    });
  }

  private open(): void {
    this.checkTiles();
    checkTaskCount(this.list.length + 1, 'at least ');
    this.list.abandon();
  }

  // Not done in grid(), so that an algorithm can first refuse with its task count, which says more.
  private checkTiles(): void {
    if (this.tiles <= MAX_TILES) return;
    throw new TilewiseError('TOO_LARGE', `The grids have ${this.tiles} tiles; the limit is ${MAX_TILES}.`);
  }

  private operands(kernel: string, handles: Task['reads'], access: number): void {
    if (Array.isArray(handles)) for (const handle of handles) this.operand(kernel, handle, access);
    else if (handles !== undefined) this.operand(kernel, handles as Handle, access);
  }

  private operand(kernel: string, handle: Handle, access: number): void {
    if (!isIndex(handle, 4 * this.tiles) || (handle & WHOLE) === 0) {
      throw new TilewiseError(
        'SHAPE',
        `An operand of ${kernel} must be a handle from one of this builder's grids; received ${show(handle)}.`,
      );
    }
    this.list.operand(handle, access);
  }
}

const countOf = (handles: Task['reads']): number =>
  typeof handles === 'number' ? 1 : (handles?.length ?? 0);

function markOf(kernel: string, { commutes, updates, writes }: Task): number {
  if (commutes !== 'sum') checkChoice('commutes', commutes, [true, false, 'sum']);
  if (!commutes) return Mark.none;
  if (countOf(updates) === 1 && countOf(writes) === 0) return commutes === 'sum' ? Mark.sum : Mark.commutes;
  throw new TilewiseError(
    'OPTION',
    `A task that commutes must update one tile and write none; this ${kernel} updates ${countOf(updates)} and writes ${countOf(writes)}.`,
  );
}
