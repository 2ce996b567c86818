// Exact searches for bad entries. A matrix gets them only when the sums of its conversion show that something is
// wrong. Each rank searches its own blocks, and all of them throw for the first entry in reading order.
import { TilewiseError, type View } from '@tilewise/tiles';
import { leastOf, type Ranks } from '../call/ranks.js';
import type { Operand } from '../input/operand.js';
import { banded, type Block } from './blocks.js';

type Position = [row: number, col: number];

const NONE = Number.MAX_SAFE_INTEGER;

/** The real and imaginary parts of a view's entries. */
function entriesOf(view: View): { real(i: number, j: number): number; imag(i: number, j: number): number } {
  const imaginary = view.plane ? view.part(true) : undefined;
  const sign = view.conjugated ? -1 : 1;
  return { real: (i, j) => view.get(i, j), imag: (i, j) => (imaginary ? sign * imaginary.get(i, j) : 0) };
}

/** Keeps the first of the positions that it is told of, in a matrix of so many columns. */
export class FirstEntry {
  private place = NONE;

  constructor(private readonly cols: number) {}

  /** Tries each entry in the band of a view whose corner is at (row, col). */
  search(
    { rows, cols, firstDiagonal, lastDiagonal }: View,
    row: number,
    col: number,
    isBad: (i: number, j: number) => boolean,
  ): void {
    for (let i = 0; i < rows && (row + i) * this.cols < this.place; i++) {
      for (let j = Math.max(0, i + firstDiagonal); j < Math.min(cols, i + lastDiagonal + 1); j++) {
        if (isBad(i, j)) this.place = Math.min(this.place, (row + i) * this.cols + col + j);
      }
    }
  }

  searchNotFinite(view: View, row: number, col: number): void {
    const { real, imag } = entriesOf(view);
    this.search(view, row, col, (i, j) => !Number.isFinite(real(i, j)) || !Number.isFinite(imag(i, j)));
  }

  among(ranks: Ranks): Position | undefined {
    const place = leastOf(ranks, this.place);
    return place === NONE ? undefined : [Math.floor(place / this.cols), place % this.cols];
  }
}

/** Searches the blocks of A that lie under `blocks` if `direct`, and under their mirror images if `mirrored`. */
export function checkFinite(
  ranks: Ranks,
  a: Operand,
  blocks: Block[],
  direct: boolean,
  mirrored: boolean,
): void {
  const first = new FirstEntry(a.cols);
  ranks.agree(() => {
    for (const block of blocks) {
      const { tile, row, col } = block;
      if (direct) first.searchNotFinite(banded(a.block(row, col, tile.rows, tile.cols), block), row, col);
      if (mirrored)
        first.searchNotFinite(
          banded(a.block(col, row, tile.cols, tile.rows).transpose(), block).transpose(),
          col,
          row,
        );
    }
  });
  const found = first.among(ranks);
  if (!found) return;
  const { real, imag } = entriesOf(a.block(...found, 1, 1));
  const [row, col, value] = [
    found[0] + 1,
    found[1] + 1,
    Number.isFinite(real(0, 0)) ? imag(0, 0) : real(0, 0),
  ];
  throw new TilewiseError('NOT_FINITE', `${a.name} has ${value} at row ${row}, column ${col}.`, { row, col });
}

/** A Hermitian result's blocks also stand for their mirror images. */
export function checkResult(ranks: Ranks, blocks: Block[], cols: number, hermitian: boolean): void {
  const first = new FirstEntry(cols);
  for (const { tile, row, col } of blocks) {
    first.searchNotFinite(tile, row, col);
    if (hermitian) first.searchNotFinite(tile.transpose(), col, row);
  }
  const found = first.among(ranks);
  if (!found) return;
  const [row, col] = [found[0] + 1, found[1] + 1];
  const message = `The result overflows double precision at row ${row}, column ${col}. Scale the input.`;
  throw new TilewiseError('NOT_FINITE', message, { row, col });
}

function showEntry(a: Operand, i: number, j: number): string {
  const { real, imag } = entriesOf(a.block(i, j, 1, 1));
  const tail = imag(0, 0) ? `${imag(0, 0) < 0 ? '' : '+'}${imag(0, 0)}i` : '';
  return `entry (${i + 1}, ${j + 1}) is ${real(0, 0)}${tail}`;
}

function notSymmetric(a: Operand, [i, j]: Position): TilewiseError {
  const evidence =
    i === j
      ? `${showEntry(a, i, i)}, which is not real.`
      : `${showEntry(a, i, j)} but ${showEntry(a, j, i)}. ` +
        'If that is only rounding, set triangle to "lower" or "upper" to read one half alone.';
  const message = `not ${a.complex ? 'Hermitian' : 'symmetric'}: ${evidence}`;
  return new TilewiseError('NOT_SYMMETRIC', message, { row: i + 1, col: j + 1 });
}

/**
 * Rounding may leave a(i,j) and a(j,i) apart by `tolerance` times √(a(i,i)·a(j,j)), which bounds both in a positive
 * definite matrix. The blocks hold the lower triangle, `gaps` their sums of such differences if the upper one counts,
 * and `roots` the √|a(i,i)|.
 */
export function checkHermitian(
  ranks: Ranks,
  a: Operand,
  blocks: Block[],
  gaps: number[] | undefined,
  roots: number[],
  tolerance: number,
): void {
  const first = new FirstEntry(a.cols);
  const least = (from: number, count: number): number => Math.min(...roots.slice(from, from + count));
  ranks.agree(() =>
    blocks.forEach(({ tile, row, col }, k) => {
      const own = entriesOf(tile);
      if (a.complex && row === col)
        first.search(
          tile.upper(),
          row,
          col,
          (i) => Math.abs(own.imag(i, i)) > tolerance * roots[row + i] ** 2,
        );
      if (!gaps?.[k] || gaps[k] <= tolerance * least(row, tile.rows) * least(col, tile.cols)) return;
      const mirror = entriesOf(a.block(col, row, tile.cols, tile.rows).adjoint());
      first.search(tile.lower(row - col - 1), row, col, (i, j) => {
        const gap =
          Math.abs(own.real(i, j) - mirror.real(i, j)) + Math.abs(own.imag(i, j) - mirror.imag(i, j));
        return gap > tolerance * Math.max(roots[row + i] * roots[col + j], Math.abs(own.real(i, j)));
      });
    }),
  );
  const found = first.among(ranks);
  if (found) throw notSymmetric(a, found);
}
