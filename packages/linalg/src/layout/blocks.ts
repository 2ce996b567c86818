// The blocks in which a matrix changes its layout, and the sums that the same pass takes.
import type { Task } from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import { ALONE, type Ranks } from '../call/ranks.js';
import type { Job } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { cut, Tiles } from '../input/tiles.js';
import { costOf } from '../plan/plan.js';
import { columnRange, rowOf, zeros } from './whole.js';

/** A tile, or the part of one that a conversion needs, with the position of its corner in the matrix. */
export interface Block {
  tile: View;
  row: number;
  col: number;
}

/** Which entries a conversion moves. A Hermitian or symmetric matrix is tiled as its lower triangle. */
export type Form = 'general' | 'lower' | 'strictly lower' | 'upper' | 'hermitian' | 'symmetric';

/** A block of this many entries stays in cache while it is transposed, and so wide a one fills whole pages. */
const [BLOCK_ENTRIES, BLOCK_WIDTH] = [2 ** 15, 128];

/** Any matrix as tiles that suit a change of layout. */
export function inBlocks(whole: View): Tiles {
  const width = Math.min(whole.cols, Math.max(BLOCK_WIDTH, Math.floor(BLOCK_ENTRIES / whole.rows))) || 1;
  return Tiles.over(whole, cut(whole.rows, Math.ceil(BLOCK_ENTRIES / width)), cut(whole.cols, width));
}

/** The ranks among which a matrix is divided. */
export const holdersOf = (work: Workspace, tiles: Tiles): Ranks => (tiles.replicated ? ALONE : work.ranks);

/** This rank's blocks of a form, within the leading `rows` x `cols`. */
export function blocksOf(tiles: Tiles, form: Form, rows = tiles.rows, cols = tiles.cols): Block[] {
  const blocks: Block[] = [];
  const { rowStarts, colStarts } = tiles;
  for (let i = 0; rowStarts[i] < rows; i++) {
    for (let j = 0; colStarts[j] < cols; j++) {
      const whole = tiles.at(i, j);
      if (!whole) continue;
      const row = rowStarts[i];
      const col = colStarts[j];
      const tile = whole.block(0, 0, Math.min(whole.rows, rows - row), Math.min(whole.cols, cols - col));
      if (form === 'upper') tile.firstDiagonal = (row - col) | 0;
      else if (form !== 'general') tile.lastDiagonal = (row - col - (form === 'strictly lower' ? 1 : 0)) | 0;
      if (tile.firstDiagonal < tile.cols && tile.lastDiagonal > -tile.rows) blocks.push({ tile, row, col });
    }
  }
  return blocks;
}

/** Gives a new view the band of a block. */
export function banded(view: View, { tile }: Block): View {
  view.firstDiagonal = tile.firstDiagonal;
  view.lastDiagonal = tile.lastDiagonal;
  return view;
}

/** A kernel of this kind on each block, none waiting for another. Its last operand gets the sums. */
function transferJob(kernel: string, inputs: number, names: string[]): Job & { key: string } {
  return {
    key: kernel,
    names,
    list(tasks, grids) {
      for (let k = 0; k < grids[0].rows; k++) {
        const handles = grids.map((grid) => grid.at(k, 0));
        tasks.add(kernel, { reads: handles.slice(0, inputs), updates: handles.slice(inputs) } satisfies Task);
      }
    },
  };
}

export const PLAIN = transferJob('transfer', 1, ['from', 'to', 'sums']);
export const CHECKED = transferJob('transferChecked', 2, ['from', 'mirror', 'to', 'sums']);
export const MIRRORED = transferJob('transferMirrored', 1, ['from', 'to', 'mirror', 'sums']);

export interface Conversion {
  job: typeof PLAIN;
  /** The operands of a block's kernel, but for the sums. */
  operands(block: Block): View[];
  /** Whether the operands of a block last only until the next block's are asked for. */
  fleeting: boolean;
  /** Hears that a fleeting block is done. */
  done?(): void;
}

export interface Sums {
  /** The sizes of the entries, |re| + |im|, are added into these. */
  cols: Float64Array;
  rows: Float64Array | undefined;
  /** For each block, its distance from its mirror. */
  gaps?: number[];
}

function addUp({ tile, row, col }: Block, { store: { data }, offset }: View, sums: Sums): void {
  for (let j = 0; j < tile.cols; j++) sums.cols[col + j] += data[offset + j];
  const { rows } = sums;
  for (let i = 0; rows && i < tile.rows; i++) rows[row + i] += data[offset + tile.cols + i];
  sums.gaps?.push(data[offset + tile.cols + tile.rows]);
}

const sumCount = ({ tile }: Block, sums: Sums): number => tile.cols + (sums.rows ? tile.rows + 1 : 0);

/** A conversion as matrices for its job, each one block wide; and the way to add up its sums once it has run. */
export function asMatrices(
  work: Workspace,
  blocks: Block[],
  { job, operands }: Conversion,
  sums: Sums,
): { matrices: Tiles[]; finish(): void } {
  const all = work.memory.matrix(
    blocks.reduce((count, block) => count + sumCount(block, sums), 0),
    1,
    false,
  );
  const lists = job.names.map((): View[] => []);
  let at = 0;
  for (const block of blocks) {
    const own = all.block(at, 0, sumCount(block, sums), 1);
    at += own.rows;
    [...operands(block), own].forEach((view, k) => lists[k].push(view));
  }
  const [rowStarts, colStarts] = [cut(blocks.length, 1), cut(1, 1)];
  return {
    matrices: lists.map((views) => new Tiles(rowStarts, colStarts, views, false, true)),
    finish() {
      blocks.forEach((block, k) => addUp(block, lists[lists.length - 1][k], sums));
      work.memory.discard(all);
    },
  };
}

export function convert(work: Workspace, blocks: Block[], conversion: Conversion, sums: Sums): void {
  let entries = 0;
  let most = 0;
  for (const block of blocks) {
    entries += (block.tile.plane ? 2 : 1) * block.tile.rows * block.tile.cols;
    most = Math.max(most, sumCount(block, sums));
  }
  if (blocks.length > 1 && !conversion.fleeting) {
    // Each entry is read once and written once.
    const helpers = work.helpersFor(costOf(work.machine, 0, 2 * entries, 0, blocks.length));
    if (helpers > 0) {
      const { matrices, finish } = asMatrices(work, blocks, conversion, sums);
      work.convert(conversion.job, matrices, helpers);
      return finish();
    }
  }
  const own = work.memory.matrix(most, 1, false);
  for (const block of blocks) {
    const operands = conversion.operands(block);
    own.rows = sumCount(block, sums);
    operands.push(own);
    work.kernels.run(conversion.job.key, operands);
    addUp(block, own, sums);
    conversion.done?.();
  }
  work.memory.discard(own);
}

/** A matrix this many times wider than tall is summed along its rows, where it can be: its columns are too many. */
const WIDE = 4;

export const isWide = (rows: number, cols: number): boolean => cols > WIDE * rows;

/** A plain conversion that takes only the sums of the rows. */
export function convertByRows(
  work: Workspace,
  blocks: Block[],
  conversion: Conversion,
  rowSums: Float64Array,
): void {
  const flip = ({ tile, row, col }: Block): Block => ({ tile: tile.transpose(), row: col, col: row });
  const operands = (block: Block): View[] => conversion.operands(flip(block)).map((view) => view.transpose());
  convert(work, blocks.map(flip), { ...conversion, operands }, { cols: rowSums, rows: undefined });
}

/** The largest entry, or NaN if there is one. */
export function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, values[k]);
  return most;
}

/** The sum of the sizes in each column of one form of a matrix, from all ranks. */
export function columnSums(work: Workspace, tiles: Tiles, form: Form): Float64Array {
  const norms = zeros(work, 2, tiles.cols, false);
  for (const { tile, col } of blocksOf(tiles, form))
    work.kernels.run('measure', [tile, columnRange(norms, col, col + tile.cols)]);
  const sums = rowOf(work, norms, 0);
  holdersOf(work, tiles).sum(sums);
  return sums;
}

/** The real or stored imaginary parts of the diagonal of a matrix whose diagonal tiles start on it, from all ranks. */
export function diagonalOf(work: Workspace, tiles: Tiles, imaginary = false): Float64Array {
  const diagonal = work.memory.numbers(Math.min(tiles.rows, tiles.cols));
  for (let k = 0; k < Math.min(tiles.down, tiles.across); k++) {
    const tile = imaginary ? tiles.at(k, k)?.part(true) : tiles.at(k, k);
    for (let i = 0; tile && i < Math.min(tile.rows, tile.cols); i++)
      diagonal[tiles.colStarts[k] + i] = tile.get(i, i);
  }
  holdersOf(work, tiles).sum(diagonal);
  return diagonal;
}
