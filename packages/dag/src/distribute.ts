/**
 * Deals a graph out to ranks. Tile (i, j) of every grid lives on process (i mod P, j mod Q), and a task runs where
 * the last tile that it changes lives. Each version of a tile's R or V part goes to a rank once, from the rank
 * that made it. A last version that was made elsewhere goes home.
 */
import { isIndex, TilewiseError } from './error.js';
import { Access, type Graph, gridOf, gridTiles, type Handle, LOWER, tileOf, UPPER, WHOLE } from './graph.js';

export type ProcessGrid = readonly [rows: number, cols: number];

export interface Message {
  readonly handle: Handle;
  readonly from: number;
  readonly to: number;
  /** In program order, it comes just before this task. */
  readonly before: number;
  /** The task that made this version, or -1 for the input. */
  readonly producer: number;
  /** Whether the receiver has no current part of the tile, so that its copy may start in a new place. */
  readonly fresh: boolean;
}

export interface Distribution {
  /** Where each task runs. A task with no tiles, such as a barrier, runs everywhere and has -1. */
  readonly ranks: Int32Array;
  /** In program order. */
  readonly messages: readonly Message[];
}

/** The rank that holds tile (i, j). */
export function ownerOf([rows, cols]: ProcessGrid, i: number, j: number): number {
  return (i % rows) * cols + (j % cols);
}

const PARTS = [UPPER, LOWER];

export function distribute(graph: Graph, grid: ProcessGrid): Distribution {
  if (grid?.length !== 2 || !grid.every((side) => isIndex(side - 1, 2 ** 20))) {
    throw new TilewiseError(
      'OPTION',
      `A process grid is two whole numbers of 1 or more; received ${String(grid)}.`,
    );
  }
  if (graph.spares.length > 0)
    throw new TilewiseError('OPTION', 'A graph with spare tiles cannot be distributed: work in place.');
  const { operandStart, operands, access } = graph;
  const home = (tile: number): number => {
    const { first, rows } = gridOf(graph.grids, tile);
    return ownerOf(grid, (tile - first) % rows, Math.floor((tile - first) / rows));
  };

  // Each part of a tile has the index 2·tile + part − 1.
  const lastWriter = new Int32Array(2 * gridTiles(graph.grids)).fill(-1);
  const producer = lastWriter.slice();
  const ranks = new Int32Array(graph.tasks).fill(-1);
  for (let task = 0; task < graph.tasks; task++) {
    for (let k = operandStart[task]; k < operandStart[task + 1]; k++) {
      ranks[task] = home(tileOf(operands[k]));
      if (access[k] === Access.read) continue;
      for (const part of PARTS) if (operands[k] & part) lastWriter[2 * tileOf(operands[k]) + part - 1] = task;
    }
  }

  /** The ranks that have the current version of each part, its maker first. */
  const holders: number[][] = [];
  const holding = (tile: number, part: number): number[] => (holders[2 * tile + part - 1] ??= [home(tile)]);
  const messages: Message[] = [];

  function fetch(tile: number, mask: number, to: number, before: number): void {
    const missing = PARTS.filter((part) => mask & part && !holding(tile, part).includes(to));
    const together = missing.length === 2 && holding(tile, UPPER)[0] === holding(tile, LOWER)[0];
    for (const parts of together ? [missing] : missing.map((part) => [part])) {
      messages.push({
        handle: 4 * tile + (together ? WHOLE : parts[0]),
        from: holding(tile, parts[0])[0],
        to,
        before,
        producer: Math.max(...parts.map((part) => producer[2 * tile + part - 1])),
        fresh: PARTS.every((part) => !holding(tile, part).includes(to)),
      });
      for (const part of parts) holding(tile, part).push(to);
    }
  }

  for (let task = 0; task < graph.tasks; task++) {
    const [first, end, rank] = [operandStart[task], operandStart[task + 1], ranks[task]];
    for (let k = first; k < end; k++) {
      const tile = tileOf(operands[k]);
      if (access[k] !== Access.write) fetch(tile, operands[k] & WHOLE, rank, task);
      else if (home(tile) !== rank) {
        throw new TilewiseError(
          'OPTION',
          `Task ${task} overwrites tiles that live on different ranks. Let it update them.`,
        );
      }
    }
    for (let k = first; k < end; k++) {
      if (access[k] === Access.read) continue;
      const tile = tileOf(operands[k]);
      let finished = 0;
      for (const part of PARTS.filter((each) => operands[k] & each)) {
        holders[2 * tile + part - 1] = [rank];
        producer[2 * tile + part - 1] = task;
        if (lastWriter[2 * tile + part - 1] === task) finished |= part;
      }
      fetch(tile, finished, home(tile), task + 1);
    }
  }
  return { ranks, messages };
}
