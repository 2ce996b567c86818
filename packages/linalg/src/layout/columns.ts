// Tile work on the columns of a matrix that is held whole, such as a right-hand side.
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { cut, Tiles } from '../input/tiles.js';
import { checkTaskCount, costOf, evenSide, realFlops, type Cost, type Machine } from '../plan/plan.js';

/** A strip of columns is at least this wide, for its products' sake, and has at least so many entries in a tile. */
const [LEAST_WIDTH, LEAST_ENTRIES] = [48, 2 ** 13];

/** Within that, there are so many strips for the threads to share, or more if they would be wider than this. */
const [STRIPS, MOST_WIDTH] = [4, 384];

/** What it takes to apply a factor to one column. */
export interface Sweep {
  /** The factor's entries that are read. Each makes two flops. */
  entries: number;
  tasks: number;
  /** How many of those tasks can run at once. */
  width: number;
  tile: number;
  complex: boolean;
}

/** So many passes over the triangle in the leading columns of some tiles. */
export function triangleSweep(
  { cols, across, colStarts, complex }: Pick<Tiles, 'cols' | 'across' | 'colStarts' | 'complex'>,
  passes: number,
): Sweep {
  return {
    entries: (passes * cols * cols) / 2,
    tasks: (passes * across * (across + 1)) / 2,
    width: across / 2,
    tile: colStarts[1] ?? 1,
    complex,
  };
}

/** A factor whose own tiles give the threads work needs fewer. */
export function stripOf({ tile, width }: Sweep, cols: number): number {
  const shared = Math.min((cols * Math.max(1, width)) / STRIPS, MOST_WIDTH);
  return evenSide(cols, Math.max(shared, LEAST_WIDTH, LEAST_ENTRIES / tile));
}

export function sweepCost(
  machine: Machine,
  sweep: Sweep,
  cols: number,
  strips = Math.ceil(cols / stripOf(sweep, cols)),
): Cost {
  const { entries, tasks, width, tile, complex } = sweep;
  checkTaskCount(tasks * strips, tile);
  return costOf(
    machine,
    realFlops(complex, 2 * entries * cols),
    complex ? 2 * entries : entries,
    tasks * strips,
    Math.max(1, width) * strips,
  );
}

/** Runs a job on a factor's matrices and on X, whose rows are cut at `rowStarts`. */
export function onColumns(
  work: Workspace,
  job: Job,
  factor: readonly Tiles[],
  sweep: Sweep,
  x: View,
  rowStarts: readonly number[],
): Steps<void> {
  const strips = Tiles.over(x, rowStarts, cut(x.cols, stripOf(sweep, x.cols)));
  return work.run(job, [...factor, strips], sweepCost(work.machine, sweep, x.cols));
}
