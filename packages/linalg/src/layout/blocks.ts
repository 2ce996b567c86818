import type { Move } from '@tilewise/kernels';
import { hasTile, tileAt, type TileMatrix, type View } from '@tilewise/tiles';
import type { Call } from '../call/call.js';

/** A tile, or the part of one that a conversion needs, with the position of its corner in the matrix. */
export interface Block {
  tile: View;
  row: number;
  col: number;
}

/** Which entries a conversion moves. A Hermitian matrix is tiled as its lower triangle. */
export type Form = 'general' | 'lower' | 'upper' | 'hermitian';

/** The blocks that cover a form within the leading `rows` x `cols`. */
export function blocksOf(tiles: TileMatrix, form: Form, rows = tiles.rows, cols = tiles.cols): Block[] {
  const blocks: Block[] = [];
  for (let i = 0; tiles.rowStarts[i] < rows; i++) {
    for (let j = 0; tiles.colStarts[j] < cols; j++) {
      if (!hasTile(tiles, i, j)) continue;
      const [row, col, whole] = [tiles.rowStarts[i], tiles.colStarts[j], tileAt(tiles, i, j)];
      let tile = whole.block(0, 0, Math.min(whole.rows, rows - row), Math.min(whole.cols, cols - col));
      if (form !== 'general') tile = form === 'upper' ? tile.upper(row - col) : tile.lower(row - col);
      if (tile.firstDiagonal < tile.cols && tile.lastDiagonal > -tile.rows) blocks.push({ tile, row, col });
    }
  }
  return blocks;
}

/** Below this many entries, starting a thread costs more than it saves. */
const ENTRIES_A_THREAD = 100_000;

/**
 * Makes one move for each block, and adds the absolute sums of the columns into `colSums`, and those of the
 * rows into `rowSums`. Returns each block's distance from its mirror.
 */
export function convert(
  call: Call,
  blocks: Block[],
  moves: Move[],
  colSums: Float64Array,
  rowSums?: Float64Array,
): number[] {
  const entries = blocks.reduce((sum, { tile }) => sum + tile.rows * tile.cols, 0);
  const sums = call.kernels.transfer(
    moves,
    Math.min(call.plan.threads, Math.floor(entries / ENTRIES_A_THREAD)),
  );
  let at = 0;
  return blocks.map(({ tile: { rows, cols }, row, col }) => {
    if (rowSums) for (let i = 0; i < rows; i++) rowSums[row + i] += sums[at + i];
    for (let j = 0; j < cols; j++) colSums[col + j] += sums[at + rows + j];
    at += rows + cols + 1;
    return sums[at - 1];
  });
}

/** The largest entry, or NaN if there is one. */
export function largest(values: Float64Array): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, values[k]);
  return most;
}

/** The real parts of the diagonal of a matrix of square tiles, from all ranks. */
export function diagonalOf(call: Call, tiles: TileMatrix): Float64Array {
  const diagonal = new Float64Array(tiles.rows);
  for (let k = 0; k < tiles.rowStarts.length - 1; k++) {
    const tile = hasTile(tiles, k, k) ? tileAt(tiles, k, k) : undefined;
    for (let i = 0; tile && i < tile.rows; i++) diagonal[tiles.rowStarts[k] + i] = tile.get(i, i);
  }
  call.cluster?.sum(diagonal);
  return diagonal;
}
