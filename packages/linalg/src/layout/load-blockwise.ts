// `load` and `loadHermitian` for a source: each rank reads, checks and sums only its own tiles.
import { denseView, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import { wholeOf, type Operand } from '../input.js';
import { blocksOf, convert, diagonalOf, largest, type Block } from './blocks.js';
import type { MatrixSource } from './blockwise.js';
import { checkFinite, firstError, notSymmetric } from './validate.js';

function readBlock(
  source: MatrixSource,
  { tile: { rows, cols }, row, col }: Block,
  flipped: boolean,
): DenseMatrix {
  const region = flipped ? { row: col, col: row, rows: cols, cols: rows } : { row, col, rows, cols };
  return wholeOf('A block', source.read(region), region);
}

/** Copies a block, or its adjoint, into its tile. Gives whether its entries are surely finite. */
function put(
  call: Call,
  block: Block,
  from: DenseMatrix,
  flipped: boolean,
  sums: Float64Array,
  mirrored: boolean,
): boolean {
  const { tile, row, col } = block;
  const [down, across] = [new Float64Array(tile.rows), new Float64Array(tile.cols)];
  for (const imaginary of from.imag ? [false, true] : [false]) {
    const view = denseView(from, imaginary);
    const move = {
      to: tile.part(imaginary),
      from: flipped ? view.transpose() : view,
      alpha: flipped && imaginary ? -1 : 1,
    };
    convert(call, [{ tile, row: 0, col: 0 }], [move], across, down);
  }
  across.forEach((sum, j) => (sums[col + j] += sum));
  if (mirrored) down.forEach((sum, i) => (sums[row + i] += sum));
  return Number.isFinite(largest(across));
}

/** Fills the tiles with A or Aᴴ, and gives the 1-norm. */
export function fillGeneral(
  call: Call,
  a: Operand,
  source: MatrixSource,
  tiles: TileMatrix,
  blocks: Block[],
  adjoint: boolean,
  unchecked: boolean,
): number {
  const sums = new Float64Array(tiles.cols);
  call.agree(() =>
    firstError(blocks, (block) => {
      const from = readBlock(source, block, adjoint);
      if (put(call, block, from, adjoint, sums, false) || unchecked) return;
      checkFinite(
        { ...from, name: a.name },
        undefined,
        adjoint ? [block.col, block.row] : [block.row, block.col],
      );
    }),
  );
  call.cluster?.sum(sums);
  return largest(sums);
}

/** A place where a tile differs from the adjoint of `mirror` by more than `limit`. */
function findAsymmetry(
  { tile, row, col }: Block,
  mirror: DenseMatrix,
  limit: (i: number, j: number) => number,
): [number, number] | undefined {
  const [real, imaginary] = [denseView(mirror), mirror.imag && denseView(mirror, true)];
  const stored = tile.part(true);
  for (let j = 0; j < tile.cols; j++) {
    for (let i = Math.max(0, j - tile.lastDiagonal); i < tile.rows; i++) {
      let gap = Math.abs(tile.get(i, j) - real.get(j, i));
      if (imaginary) gap += Math.abs(stored.get(i, j) + imaginary.get(j, i));
      if (gap !== 0 && !(gap <= limit(i, j))) return [row + i, col + j];
    }
  }
  return undefined;
}

export function fillHermitian(
  call: Call,
  a: Operand,
  source: MatrixSource,
  tiles: TileMatrix,
  triangle: 'lower' | 'upper' | undefined,
  tolerance: number,
): { norm: number; roots: Float64Array } {
  const blocks = blocksOf(tiles, 'hermitian');
  const sums = new Float64Array(a.rows);
  const flipped = triangle === 'upper';
  const check = (block: Block, from: DenseMatrix, across: boolean): void =>
    checkFinite(
      { ...from, name: a.name },
      block.row === block.col ? triangle : undefined,
      across ? [block.col, block.row] : [block.row, block.col],
    );
  call.agree(() =>
    firstError(blocks, (block) => {
      const from = readBlock(source, block, flipped);
      if (!put(call, block, from, flipped, sums, true)) check(block, from, flipped);
    }),
  );
  call.cluster?.sum(sums);
  const diagonal = diagonalOf(call, tiles).map(Math.abs);
  const roots = diagonal.map(Math.sqrt);

  const entry = (i: number, j: number): DenseMatrix => {
    const { data, imag } = source.read({ row: i, col: j, rows: 1, cols: 1 });
    return { rows: 1, cols: 1, data: data.slice(0, 1), imag: imag?.slice(0, 1) };
  };
  call.agree(() =>
    firstError(blocks, (block) => {
      const { tile, row, col } = block;
      for (let i = 0; a.imag && row === col && i < tile.rows; i++) {
        if (Math.abs(tile.part(true).get(i, i)) > tolerance * diagonal[row + i])
          throw notSymmetric(entry, row + i, row + i);
      }
      if (triangle) return;
      const mirror = readBlock(source, block, true);
      const found = findAsymmetry(
        block,
        mirror,
        (i, j) => tolerance * Math.max(roots[row + i] * roots[col + j], Math.abs(tile.get(i, j))),
      );
      if (!found) return;
      check(block, mirror, true);
      throw notSymmetric(entry, ...found);
    }),
  );
  return { norm: largest(sums.map((sum, i) => sum - diagonal[i])), roots };
}
