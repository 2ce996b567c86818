// Dense to tiles. The one pass over the input also takes its norm, and finds NaN and asymmetry.
// The norm of a complex matrix counts |re| + |im| for each entry, which is at most √2 too much.
import { denseView, type TileMatrix, type TileOptions, type View } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { Operand } from '../input.js';
import { blocksOf, convert, largest, type Block } from './blocks.js';
import { fillGeneral, fillHermitian } from './load-blockwise.js';
import { checkFinite, checkSymmetric, entriesOf, notSymmetric } from './validate.js';

export interface Loaded {
  tiles: TileMatrix;
  /** The 1-norm. It is not finite if the matrix is not, or if the sum overflows. */
  norm: number;
}

export interface LoadOptions extends Pick<TileOptions, 'tileRows' | 'tileCols' | 'complex'> {
  /** Loads Aᴴ. */
  adjoint?: boolean;
  /** Pads the tiles with zeros to so many rows and columns. */
  padTo?: [number, number];
  /** Lets NaN and infinity in. */
  unchecked?: boolean;
}

const under = (whole: View, { tile, row, col }: Block): View => whole.block(row, col, tile.rows, tile.cols);

/** Zeroes the tiles that reach past the leading `rows` x `cols`. */
function clearEdges(tiles: TileMatrix, rows: number, cols: number): void {
  for (const { tile, row, col } of blocksOf(tiles, 'general')) {
    if (row + tile.rows <= rows && col + tile.cols <= cols) continue;
    tiles.data.fill(0, tile.offset, tile.offset + tile.plane + tile.cols * tile.colStride);
  }
}

export function load(call: Call, a: Operand, options: LoadOptions, rowSums?: Float64Array): Loaded {
  const { adjoint, tileRows, tileCols } = options;
  const [rows, cols] = adjoint ? [a.cols, a.rows] : [a.rows, a.cols];
  const [height, width] = options.padTo ?? [rows, cols];
  const tiles = call.tiles({
    rows: height,
    cols: width,
    tileRows,
    tileCols,
    complex: options.complex || !!a.imag,
  });
  if (height > rows || width > cols) clearEdges(tiles, rows, cols);
  if (tiles.complex && !a.imag) tiles.data.fill(0);
  const blocks = blocksOf(tiles, 'general', rows, cols);
  if (a.source)
    return { tiles, norm: fillGeneral(call, a, a.source, tiles, blocks, !!adjoint, !!options.unchecked) };
  const sums = new Float64Array(cols);
  for (const imaginary of a.imag ? [false, true] : [false]) {
    const whole = adjoint ? denseView(a, imaginary).transpose() : denseView(a, imaginary);
    const alpha = adjoint && imaginary ? -1 : 1;
    convert(
      call,
      blocks,
      blocks.map((block) => ({ to: block.tile.part(imaginary), from: under(whole, block), alpha })),
      sums,
      rowSums,
    );
  }
  call.cluster?.sum(sums);
  if (rowSums) call.cluster?.sum(rowSums);
  const norm = largest(sums);
  if (!Number.isFinite(norm) && !options.unchecked) checkFinite(a);
  return { tiles, norm };
}

export interface Hermitian extends Loaded {
  /** The square roots of the diagonal's absolute values. */
  roots: ArrayLike<number>;
}

/** Loads the lower triangle, from the one that is named or else checked against the upper. */
export function loadHermitian(
  call: Call,
  a: Operand,
  triangle: 'lower' | 'upper' | undefined,
  tolerance: number,
): Hermitian {
  const n = a.rows;
  const tiles = call.tiles({
    rows: n,
    cols: n,
    tileRows: call.plan.tile,
    complex: !!a.imag,
    keep: (i, j) => i >= j,
  });
  if (a.source) return { tiles, ...fillHermitian(call, a, a.source, tiles, triangle, tolerance) };
  const blocks = blocksOf(tiles, 'hermitian');
  const sums = new Float64Array(n);
  const gaps = new Float64Array(blocks.length);
  for (const imaginary of a.imag ? [false, true] : [false]) {
    const [plain, flipped] = [denseView(a, imaginary), denseView(a, imaginary).transpose()];
    const sign = imaginary ? -1 : 1;
    const moves = blocks.map((block) => ({
      to: block.tile.part(imaginary),
      from: under(triangle === 'upper' ? flipped : plain, block),
      alpha: triangle === 'upper' ? sign : 1,
      mirror: triangle ? undefined : { view: under(flipped, block), sign, write: false },
    }));
    convert(call, blocks, moves, sums, sums).forEach((gap, k) => (gaps[k] += gap));
  }
  call.cluster?.sum(sums);
  const roots = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    sums[i] -= Math.abs(a.data[i * (n + 1)]);
    roots[i] = Math.sqrt(Math.abs(a.data[i * (n + 1)]));
  }
  const norm = largest(sums);
  call.agree(() => {
    if (!Number.isFinite(norm + largest(gaps))) checkFinite(a, triangle);
    for (let i = 0; a.imag && i < n; i++) {
      if (Math.abs(a.imag[i * (n + 1)]) > tolerance * roots[i] ** 2) throw notSymmetric(entriesOf(a), i, i);
    }
    blocks.forEach((block, k) => checkSymmetric(a, block, gaps[k], roots, tolerance));
  });
  return { tiles, norm, roots };
}
