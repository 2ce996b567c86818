import { isIndex, show, TilewiseError } from './error.js';

/** How a task uses an operand. `write` overwrites it without reading it. */
export const Access = { read: 0, update: 1, write: 2 } as const;

/** What a task's `commutes` says of its update: nothing, that it may change places, or that it also adds a term. */
export const Mark = { none: 0, commutes: 1, sum: 2 } as const;

/** `tileId * 4 + mask`. The mask is 1 for the tile's upper part (R), 2 for its lower part (V), 3 for both. */
export type Handle = number;

export const UPPER = 1;
export const LOWER = 2;
export const WHOLE = 3;

/** What a handle names of its tile. The upper part includes the diagonal. */
export type Part = 'upper' | 'lower' | 'whole';

const PART_NAMES = ['whole', 'upper', 'lower', 'whole'] as const;

/** The id of a handle's tile. */
export const tileOf = (handle: Handle): number => handle >> 2;

export const partOf = (handle: Handle): Part => PART_NAMES[handle & WHOLE];

/** The same part of another tile. */
export const withTile = (handle: Handle, tile: number): Handle => 4 * tile + (handle & WHOLE);

export type Args = Readonly<Record<string, string | number | boolean | null>>;

/** A kernel with its arguments, shared by all the tasks that make the same call. */
export interface Operation {
  readonly kernel: string;
  readonly args: Args;
}

/** A matrix of `rows` x `cols` tiles. Tile (i, j) has the id `first + i + j * rows`. */
export interface GridLayout {
  readonly name: string;
  readonly rows: number;
  readonly cols: number;
  readonly first: number;
}

/** A task graph as plain data, fit for structured clone. Every edge goes from a task to a later one. */
export interface Graph {
  /** The number of tasks. */
  readonly tasks: number;
  readonly operations: readonly Operation[];
  /** For each task, its index in `operations`. */
  readonly operation: Int32Array;
  readonly grids: readonly GridLayout[];
  /** Task k has the operands from `operandStart[k]` up to `operandStart[k + 1]`. */
  readonly operandStart: Int32Array;
  /** Handles: each task's reads, then its updates, then its writes. */
  readonly operands: Int32Array;
  /** For each operand, its `Access`. */
  readonly access: Uint8Array;
  /** Task k has the successors from `successorStart[k]` up to `successorStart[k + 1]`, in rising order. */
  readonly successorStart: Int32Array;
  readonly successors: Int32Array;
  readonly predecessorCount: Int32Array;
  /** For each spare tile, the id of a grid's tile of the same shape. Spare ids follow the last grid's. */
  readonly spares: Int32Array;
  /** For each operand, the id of a tile to copy into it before the kernel runs, or -1. */
  readonly sources?: Int32Array;
  /** For each task, 1 if its update commutes, 2 if it adds a term to a sum, or else 0. Absent if all are 0. */
  readonly marks?: Uint8Array;
}

/** The number of tiles in grids, which is also the id of the first spare tile. */
export function gridTiles(grids: readonly GridLayout[]): number {
  const last = grids.at(-1);
  return last ? last.first + last.rows * last.cols : 0;
}

/** The id itself for a tile of a grid; for a spare tile, that of the tile whose shape it has. */
export function originalTile(graph: Graph, tile: number): number {
  const firstSpare = gridTiles(graph.grids);
  const count = firstSpare + graph.spares.length;
  if (!isIndex(tile, count)) {
    throw new TilewiseError('SHAPE', `There is no tile ${show(tile)}: the graph has ${count} tiles.`);
  }
  return tile < firstSpare ? tile : graph.spares[tile - firstSpare];
}

/** The layout of the grid that holds a tile. Bisection, since a graph may have a grid for each temporary. */
export function gridOf(grids: readonly GridLayout[], tile: number): GridLayout {
  let low = 0;
  for (let high = grids.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (grids[middle].first <= tile) low = middle;
    else high = middle;
  }
  return grids[low];
}

/** Equal for tiles that can share spares. A graph knows no sizes, but only a grid's last row and column may be ragged. */
export function shapeOf(graph: Graph, tile: number): number {
  const original = originalTile(graph, tile);
  const { first, rows, cols } = gridOf(graph.grids, original);
  const lastRow = (original - first) % rows === rows - 1;
  const lastCol = original - first >= rows * (cols - 1);
  return 4 * first + 2 * Number(lastRow) + Number(lastCol);
}

/** The grid's name and the position, from 0, of a tile. A spare gives those of the tile whose shape it has. */
export function locate(graph: Graph, tile: number): { grid: string; row: number; col: number } {
  const original = originalTile(graph, tile);
  const { name, rows, first } = gridOf(graph.grids, original);
  return { grid: name, row: (original - first) % rows, col: Math.floor((original - first) / rows) };
}

/** Names a task by its kernel, what it changes and what it reads: `gemm A(2,1) <- A(2,0) A(1,0)`. */
export function taskLabel(graph: Graph, task: number): string {
  if (!isIndex(task, graph.tasks)) {
    throw new TilewiseError('SHAPE', `There is no task ${show(task)}: the graph has ${graph.tasks} tasks.`);
  }
  const words = [graph.operations[graph.operation[task]].kernel];
  const inputs: string[] = [];
  for (let k = graph.operandStart[task]; k < graph.operandStart[task + 1]; k++) {
    (graph.access[k] === Access.read ? inputs : words).push(tileLabel(graph, tileOf(graph.operands[k])));
  }
  return (inputs.length > 0 ? [...words, '<-', ...inputs] : words).join(' ');
}

function tileLabel(graph: Graph, tile: number): string {
  const spare = tile - gridTiles(graph.grids);
  if (spare >= 0) return `spare(${spare})`;
  const { grid, row, col } = locate(graph, tile);
  return `${grid}(${row},${col})`;
}
