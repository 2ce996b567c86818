// The way in: an operand to tiles. The one pass over it also takes its norm, and finds NaN and asymmetry.
// The norm of a complex matrix counts |re| + |im| for each entry, which is at most √2 too much.
import type { View } from '@tilewise/tiles';
import { totalOf } from '../call/ranks.js';
import type { Workspace } from '../call/workspace.js';
import type { Operand } from '../input/operand.js';
import { cut, type Tiles } from '../input/tiles.js';
import {
  banded,
  blocksOf,
  CHECKED,
  convert,
  convertByRows,
  isWide,
  diagonalOf,
  holdersOf,
  inBlocks,
  largest,
  PLAIN,
  type Block,
  type Form,
  type Sums,
} from './blocks.js';
import { checkFinite, checkHermitian } from './validate.js';
import { clear, copy, copyOf } from './whole.js';

export interface LoadOptions {
  /** Loads Aᴴ. */
  adjoint?: boolean;
  /** Lets NaN and infinity in. */
  unchecked?: boolean;
  /** Gets the sum of each row's sizes. */
  rowSums?: Float64Array;
  /** And of each column's. */
  colSums?: Float64Array;
  /** The part to read. All of it unless given. */
  form?: Form;
}

const under = (a: Operand, block: Block): View =>
  banded(a.block(block.row, block.col, block.tile.rows, block.tile.cols), block);

/** Copies the blocks from `a`, and compares them with `mirror` if there is one. */
function fill(
  work: Workspace,
  tiles: Tiles,
  blocks: Block[],
  a: Operand,
  mirror: Operand | undefined,
  sums: Sums,
): void {
  const fleeting = !a.view;
  let held: View | undefined;
  function operands(block: Block): View[] {
    if (!mirror) return [under(a, block), block.tile];
    if (!fleeting) return [under(a, block), under(mirror, block), block.tile];
    held ??= work.memory.matrix(tiles.rowStarts[1], tiles.colStarts[1], tiles.complex);
    const image = copy(
      work,
      banded(held.block(0, 0, block.tile.rows, block.tile.cols), block),
      under(mirror, block),
    );
    return [under(a, block), image, block.tile];
  }
  const conversion = { job: mirror ? CHECKED : PLAIN, operands, fleeting };
  const ranks = holdersOf(work, tiles);
  if (fleeting) ranks.agree(() => convert(work, blocks, conversion, sums));
  else convert(work, blocks, conversion, sums);
  ranks.sum(sums.cols);
  if (sums.rows && sums.rows !== sums.cols) ranks.sum(sums.rows);
}

const NO_OPTIONS: LoadOptions = {};

/**
 * Fills tiles with A, and with zeros where they reach past it. Gives the 1-norm, or for a wide matrix perhaps the
 * ∞-norm. It is not finite if the matrix is not, or if the sum overflows.
 */
export function load(
  work: Workspace,
  a: Operand,
  tiles: Tiles,
  { adjoint = false, unchecked, rowSums, colSums, form = 'general' } = NO_OPTIONS,
): number {
  const from = adjoint ? a.adjoint() : a;
  const { rows, cols } = from;
  if (tiles.rows > rows || tiles.cols > cols) {
    for (const { tile, row, col } of blocksOf(tiles, 'general'))
      if (row + tile.rows > rows || col + tile.cols > cols) clear(work, tile);
  }
  const blocks = blocksOf(tiles, form, rows, cols);
  const byRows = !colSums && from.view !== undefined && isWide(rows, cols);
  const sums = byRows ? (rowSums ?? work.memory.numbers(rows)) : (colSums ?? work.memory.numbers(cols));
  if (byRows) {
    convertByRows(
      work,
      blocks,
      { job: PLAIN, operands: (block) => [under(from, block), block.tile], fleeting: false },
      sums,
    );
    holdersOf(work, tiles).sum(sums);
  } else fill(work, tiles, blocks, from, undefined, { cols: sums, rows: rowSums });
  const norm = largest(sums);
  if (!(norm < Infinity) && !unchecked) checkFinite(holdersOf(work, tiles), a, blocks, !adjoint, adjoint);
  return norm;
}

/** A checked copy of B that every rank holds, complex if `complex`, with `spare` further columns that are not set. */
export function loadWhole(work: Workspace, b: Operand, complex: boolean, spare = 0): View {
  const whole = work.memory.matrix(b.rows, b.cols + spare, complex || b.complex);
  load(work, b, inBlocks(spare > 0 ? whole.block(0, 0, b.rows, b.cols) : whole));
  return whole;
}

/** Fills tiles with one number on the diagonal, and zeros beside it. */
export function loadDiagonal(work: Workspace, tiles: Tiles, diagonal = 1): void {
  for (const { tile, row, col } of blocksOf(tiles, 'general')) {
    clear(work, tile);
    for (let k = Math.max(row, col); k < Math.min(row + tile.rows, col + tile.cols); k++)
      tile.set(k - row, k - col, diagonal);
  }
}

/** Copies one form of a matrix, and nothing outside it, into tiles that may be cut otherwise, unless they are spread over ranks. */
export function retile(work: Workspace, from: Tiles, to: Tiles, form: Form): void {
  const { rowStarts, colStarts } = to;
  for (const { tile, row, col } of blocksOf(from, form, to.rows, to.cols)) {
    for (let j = 0; colStarts[j] < col + tile.cols; j++) {
      const left = Math.max(col, colStarts[j]);
      const width = Math.min(col + tile.cols, colStarts[j + 1]) - left;
      for (let i = 0; width > 0 && rowStarts[i] < row + tile.rows; i++) {
        const top = Math.max(row, rowStarts[i]);
        const height = Math.min(row + tile.rows, rowStarts[i + 1]) - top;
        const target =
          height > 0 && to.at(i, j)?.block(top - rowStarts[i], left - colStarts[j], height, width);
        if (!target) continue;
        const part = tile.block(top - row, left - col, height, width);
        copy(work, banded(target, { tile: part, row: top, col: left }), part);
      }
    }
  }
}

export function duplicate(work: Workspace, tiles: Tiles): Tiles {
  const { rowStarts, colStarts, complex } = tiles;
  const twin = work.memory.tiles({ rowStarts, colStarts, complex, keep: undefined, lasting: false });
  if (tiles.views.length === 1 && tiles.replicated) copy(work, twin.views[0]!, tiles.views[0]!);
  else {
    const operands = ({ tile, row, col }: Block): View[] => [
      tiles.at(rowStarts.indexOf(row), colStarts.indexOf(col))!,
      tile,
    ];
    convert(
      work,
      blocksOf(twin, 'general'),
      { job: PLAIN, operands, fleeting: false },
      { cols: work.memory.numbers(tiles.cols), rows: undefined },
    );
  }
  return twin;
}

/** All the entries, where they lie if they are in memory. */
export const inMemory = (work: Workspace, a: Operand): View =>
  a.view ?? copyOf(work, a.block(0, 0, a.rows, a.cols));

/** The lower triangle of a Hermitian matrix. */
export interface Hermitian {
  tiles: Tiles;
  norm: number;
  /** The square roots of the diagonal's absolute values. */
  roots: number[];
}

export interface HermitianOptions {
  tile: number;
  /** The one to read. Without it, both are, and they must agree to within `tolerance`. */
  triangle: 'lower' | 'upper' | undefined;
  tolerance: number;
  lasting: boolean;
  /** Takes `tolerance` relative to the norm, since the diagonal of an indefinite matrix bounds nothing. */
  indefinite?: boolean;
}

export const isLower = (i: number, j: number): boolean => i >= j;

export function loadHermitian(
  work: Workspace,
  a: Operand,
  { tile, triangle, tolerance, lasting, indefinite }: HermitianOptions,
): Hermitian {
  const starts = cut(a.rows, tile);
  const tiles = work.memory.tiles({
    rowStarts: starts,
    colStarts: starts,
    complex: a.complex,
    keep: isLower,
    lasting,
  });
  const blocks = blocksOf(tiles, 'hermitian');
  const both = work.memory.numbers(a.rows);
  const gaps = triangle ? undefined : [];
  const sums = { cols: both, rows: both, gaps };
  fill(work, tiles, blocks, triangle === 'upper' ? a.adjoint() : a, gaps && a.adjoint(), sums);

  const diagonal = diagonalOf(work, tiles);
  const roots: number[] = [];
  for (let i = 0; i < a.rows; i++) {
    both[i] -= Math.abs(diagonal[i]);
    roots.push(Math.sqrt(Math.abs(diagonal[i])));
  }
  const norm = largest(both);
  const ranks = holdersOf(work, tiles);
  const gap = totalOf(ranks, gaps ? largest(gaps) : 0);
  if (!(norm + gap < Infinity)) checkFinite(ranks, a, blocks, triangle !== 'upper', triangle !== 'lower');
  if (gap !== 0 || a.complex) {
    const typical = Math.sqrt(Math.min(norm, Number.MAX_VALUE) / Math.sqrt(a.rows));
    checkHermitian(ranks, a, blocks, gaps, indefinite ? roots.map(() => typical) : roots, tolerance);
  }
  return { tiles, norm, roots };
}
