// The row exchanges of one panel. Pivoting only ever sends rows of the top tile downwards, so its net effect is some
// separate trades between that tile and those below it, followed by exchanges within it. The trades with different
// tiles can then be made in any order, and by different tasks.
//
// Row k of a tile of pivots holds the row of the panel that row k of the top tile trades with, or k if there is none;
// and then the row of the top tile that the k-th exchange within it takes.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy, duplicate } from '../blas/add.js';
import type { KernelArgs } from '../definition.js';
import type { Primitives } from '../primitives/primitives.js';

/** `pairs` are the exchanges in the order of the factorization. */
export function recordExchanges(ops: Primitives, pairs: View, pivots: View, hasLowerTiles: boolean): void {
  const height = pivots.rows;
  const record = ops.scratch.matrix(height, 2, false);
  for (let k = 0; k < height; k++) {
    record.set(k, 0, k);
    record.set(k, 1, k < pairs.rows ? pairs.get(k, 1) : k);
  }
  if (hasLowerTiles) {
    /** The row that has come to each place, where that is not its own. */
    const holds = new Map<number, number>();
    for (let k = 0; k < pairs.rows; k++) {
      const other = pairs.get(k, 1);
      const held = holds.get(k) ?? k;
      holds.set(k, holds.get(other) ?? other).set(other, held);
    }
    const top = Array.from({ length: height }, (_, k) => k);
    for (const [place, row] of holds) if (place >= height) record.set(row, 0, (top[row] = place));
    const placeOf = new Map(top.map((row, place) => [row, place]));
    for (let k = 0; k < height; k++) {
      const place = placeOf.get(holds.get(k) ?? k)!;
      record.set(k, 1, place);
      placeOf.set((top[place] = top[k]), place);
    }
  }
  copy(ops, pivots, record);
}

function checkRow(row: number, rows: number): number {
  if (Number.isInteger(row) && row >= 0 && row < rows) return row;
  throw new TilewiseError('SHAPE', `A pivot names row ${row + 1} of a tile that has ${rows}.`);
}

/** The exchanges within the top tile, as pairs of rows. */
function pairsWithin(ops: Primitives, record: View, backwards: boolean): View {
  const pairs = ops.scratch.matrix(record.rows, 2, false);
  let count = 0;
  for (let step = 0; step < record.rows; step++) {
    const k = backwards ? record.rows - 1 - step : step;
    if (checkRow(record.get(k, 1), record.rows) === k) continue;
    pairs.set(count, 0, k);
    pairs.set(count++, 1, record.get(k, 1));
  }
  return pairs.block(0, 0, count, 2);
}

/** The trades with a tile of so many rows, which starts at row `first` of the panel. */
function pairsWith(ops: Primitives, record: View, rows: number, first: number): View {
  const pairs = ops.scratch.matrix(record.rows, 2, false);
  let count = 0;
  for (let k = 0; k < record.rows; k++) {
    const row = record.get(k, 0) - first;
    if (row < 0 || row >= record.rows) continue;
    pairs.set(count, 0, k);
    pairs.set(count++, 1, checkRow(row, rows));
  }
  return pairs.block(0, 0, count, 2);
}

/** A strip of the top tile with so many entries stays in cache through all of its exchanges. */
const STRIP_ENTRIES = 2 ** 14;

/** Takes the pivots, the top tile, and tiles below it: the `from`-th, and each `step`-th after it. */
export function swap(ops: Primitives, tiles: readonly View[], args: KernelArgs): void {
  const { side = 'left', adjoint = false, from = 1, step = 1, partial = false } = args;
  const oriented = (tile: View): View => (side === 'left' ? tile : tile.transpose());
  const record = tiles[0].store.loan ? duplicate(ops, tiles[0]) : tiles[0];
  const top = oriented(tiles[1]);
  if (record.rows !== top.rows || record.cols !== 2)
    throw new TilewiseError('SHAPE', `The pivots of a tile of ${top.rows} rows need a ${top.rows} x 2 tile.`);
  const rounds: { other: View; pairs: View }[] = [];
  for (let k = 2; k < tiles.length; k++) {
    const other = oriented(tiles[k]);
    if (other.cols !== top.cols || !other.plane !== !top.plane)
      throw new TilewiseError('SHAPE', 'swap takes like tiles.');
    rounds.push({ other, pairs: pairsWith(ops, record, other.rows, (from + (k - 2) * step) * top.rows) });
  }
  // From the right, P undoes on the columns what it does to rows from the left.
  const backwards = adjoint === (side === 'left');
  if (!partial) rounds.push({ other: top, pairs: pairsWithin(ops, record, backwards) });
  if (backwards) rounds.reverse();

  const strip = rounds.length > 1 && top.rowStride === 1 ? Math.ceil(STRIP_ENTRIES / top.rows) : top.cols;
  for (let j = 0; j < top.cols; j += strip) {
    const width = Math.min(strip, top.cols - j);
    for (const { other, pairs } of rounds)
      if (pairs.rows > 0)
        ops.exchange(top.block(0, j, top.rows, width), other.block(0, j, other.rows, width), pairs);
  }
}
