import type { DenseMatrix } from './dense.js';
import { TilewiseError } from './error.js';
import { allocate } from './memory.js';
import { createTiles, hasTile, tileAt, type TileMatrix, type TileOptions } from './tile-matrix.js';
import { View } from './view.js';

/** The real parts of a dense matrix, or with `imaginary` the imaginary parts, as a view. */
export function denseView(matrix: DenseMatrix, imaginary = false): View {
  const { rows, cols } = matrix;
  const data = imaginary ? matrix.imag : matrix.data;
  if (data?.length !== rows * cols) {
    const message = `A ${rows} x ${cols} matrix has ${rows * cols} entries, not ${data?.length ?? 0}.`;
    throw new TilewiseError('SHAPE', message);
  }
  const byColumn = matrix.order === 'column';
  return new View({ data }, 0, rows, cols, byColumn ? 1 : cols, byColumn ? rows : 1);
}

/** A real or complex dense matrix as one view, which copies nothing. */
export function wholeView(matrix: DenseMatrix): View {
  const view = denseView(matrix);
  if (matrix.imag) {
    view.store = { data: matrix.data, imag: denseView(matrix, true).store };
    view.plane = View.APART;
  }
  return view;
}

function copy(to: View, from: View): void {
  for (let j = 0; j < to.cols; j++) {
    for (let i = 0; i < to.rows; i++) to.set(i, j, from.get(i, j));
  }
}

function eachBlock(tiles: TileMatrix, dense: DenseMatrix, visit: (tile: View, block: View) => void): void {
  for (const imaginary of dense.imag ? [false, true] : [false]) {
    const whole = denseView(dense, imaginary);
    for (let j = 0; j < tiles.colStarts.length - 1; j++) {
      for (let i = 0; i < tiles.rowStarts.length - 1; i++) {
        if (!hasTile(tiles, i, j)) continue;
        const tile = tileAt(tiles, i, j).part(imaginary);
        visit(tile, whole.block(tiles.rowStarts[i], tiles.colStarts[j], tile.rows, tile.cols));
      }
    }
  }
}

/** Copies a dense matrix into new tiles. */
export function toTiles(
  dense: DenseMatrix,
  options: Omit<TileOptions, 'rows' | 'cols' | 'complex'>,
): TileMatrix {
  const tiles = createTiles({ ...options, rows: dense.rows, cols: dense.cols, complex: !!dense.imag });
  eachBlock(tiles, dense, copy);
  return tiles;
}

/** Copies tiles into a new row-major matrix, with zeros for the tiles that are not stored. */
export function fromTiles(tiles: TileMatrix): DenseMatrix {
  const { rows, cols } = tiles;
  const plane = (): Float64Array => allocate(rows * cols, `A ${rows} x ${cols} matrix`);
  const dense = { rows, cols, data: plane(), ...(tiles.complex && { imag: plane() }) };
  eachBlock(tiles, dense, (tile, block) => copy(block, tile));
  return dense;
}
