// Scaling the rows of a square matrix to like sizes, by powers of two, which round nothing. Neither LU nor QR minds
// the scale of columns, so those are only measured.
import type { Workspace } from '../call/workspace.js';
import type { Operand } from '../input/operand.js';
import type { Tiles } from '../input/tiles.js';
import { blocksOf, columnSums, holdersOf } from '../layout/blocks.js';
import { load } from '../layout/load.js';
import { asColumn, exponentOf, powerOfTwo, rowRange, scaleRows, unitScale } from '../layout/whole.js';

/** Rows within this factor of each other are left as they are, unless they are further than `IN_RANGE` from 1. */
const [LIKE, IN_RANGE] = [8, 2 ** 100];

export interface Balance {
  /** What each row was multiplied by, if any was. */
  scales: Float64Array | undefined;
  /** The sum of the sizes in each column, after that. */
  sums: Float64Array;
}

function rangeOf(sizes: ArrayLike<number>): { least: number; most: number } {
  let least = Infinity;
  let most = 0;
  for (let i = 0; i < sizes.length; i++) {
    least = Math.min(least, sizes[i]);
    most = Math.max(most, sizes[i]);
  }
  return { least, most };
}

/** Whether the sizes are `within` a factor of each other, and not far from 1. */
export function areAlike(sizes: ArrayLike<number>, within = LIKE): boolean {
  const { least, most } = rangeOf(sizes);
  return most <= within * least && most < IN_RANGE && least > 1 / IN_RANGE;
}

/** The size that rows are scaled to: 1, unless the smallest column might then underflow. */
function targetFor(colSums: Float64Array): number {
  const { least, most } = rangeOf(colSums);
  const middle = powerOfTwo((exponentOf(most) - exponentOf(least)) >> 1);
  return least > 0 && middle > IN_RANGE ? middle : 1;
}

/** Adds |A|·weights to `sums`, which start as zeros. */
function weighRows(work: Workspace, tiles: Tiles, weights: Float64Array, sums: Float64Array): Float64Array {
  for (const { tile, row, col } of blocksOf(tiles, 'general'))
    work.kernels.run('weigh', [
      tile,
      rowRange(asColumn(weights), col, col + tile.cols),
      rowRange(asColumn(sums), row, row + tile.rows),
    ]);
  holdersOf(work, tiles).sum(sums);
  return sums;
}

/** The rows of a sparse matrix may differ only through the units of its columns. Scaling them would spoil the pivots. */
function isDueToColumns(work: Workspace, tiles: Tiles, colSums: Float64Array): boolean {
  if (areAlike(colSums) || !areAlike(colSums, Infinity)) return false;
  const weights = colSums.map((sum) => 1 / sum);
  return areAlike(weighRows(work, tiles, weights, work.memory.numbers(tiles.rows)));
}

/** Loads A. The size of a row is the sum of its entries' sizes, each times its column's weight if there are any. */
export function loadBalanced(
  work: Workspace,
  a: Operand,
  tiles: Tiles,
  weights: Float64Array | undefined,
): Balance {
  const rowSums = work.memory.numbers(a.rows);
  const colSums = work.memory.numbers(a.cols);
  load(work, a, tiles, { rowSums: weights ? undefined : rowSums, colSums });
  if (!weights && (areAlike(rowSums) || isDueToColumns(work, tiles, colSums)))
    return { scales: undefined, sums: colSums };

  if (weights) weighRows(work, tiles, weights, rowSums);
  const target = weights ? 1 : targetFor(colSums);
  for (let i = 0; i < a.rows; i++) rowSums[i] = unitScale(rowSums[i] / target || rowSums[i]);
  for (const { tile, row } of blocksOf(tiles, 'general'))
    scaleRows(tile, row === 0 ? rowSums : rowSums.subarray(row));
  return { scales: rowSums, sums: columnSums(work, tiles, 'general') };
}
