import { TilewiseError } from './error.js';
import { allocate, requireMemory } from './memory.js';
import { columnStride, View } from './view.js';

/**
 * A matrix cut into tiles, each contiguous and column-major. A complex tile is a real plane followed by an
 * imaginary one. This is plain data: posted to a worker, it shares `data` if that is shared memory.
 */
export interface TileMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly complex: boolean;
  /** The first row of each tile row, and then `rows`. */
  readonly rowStarts: Int32Array;
  readonly colStarts: Int32Array;
  /** Where tile (i, j) starts in `data`, at `i + j * tile rows`; -1 for a tile that is not stored. */
  readonly offsets: Float64Array;
  readonly data: Float64Array;
}

export interface TileOptions {
  rows: number;
  cols: number;
  /** The height of a tile, or the heights from the top, of which the last repeats. The bottom tile may be short. */
  tileRows: number | readonly number[];
  /** Likewise the widths. `tileRows` unless given. */
  tileCols?: number | readonly number[];
  complex?: boolean;
  /** Which tiles to store. All unless given. */
  keep?: (i: number, j: number) => boolean;
  /** Supplies the memory. Zeroed shared memory unless given. */
  allocate?: (length: number) => Float64Array;
}

function cut(length: number, sizes: number | readonly number[], name: string): Int32Array {
  const list = typeof sizes === 'number' ? [sizes] : sizes;
  if (!Number.isInteger(length) || length < 0 || length >= 2 ** 29) {
    throw new TilewiseError('SHAPE', `A matrix has 0 to 2^29 - 1 ${name}, not ${length}.`);
  }
  if (list.length === 0 || !list.every((size) => Number.isInteger(size) && size > 0)) {
    throw new TilewiseError('OPTION', `A tile has a positive whole number of ${name}, not ${String(sizes)}.`);
  }
  const starts = [0];
  for (let at = 0, k = 0; at < length; k++) {
    at = Math.min(length, at + list[Math.min(k, list.length - 1)]);
    starts.push(at);
  }
  return Int32Array.from(starts);
}

export function createTiles(options: TileOptions): TileMatrix {
  const { rows, cols, tileRows, tileCols = tileRows, complex = false, keep } = options;
  const rowStarts = cut(rows, tileRows, 'rows');
  const colStarts = cut(cols, tileCols, 'columns');
  const down = rowStarts.length - 1;
  const across = colStarts.length - 1;
  requireMemory(8 * down * across, `The index of ${down} x ${across} tiles`);
  const offsets = new Float64Array(down * across).fill(-1);
  let length = 0;
  for (let j = 0; j < across; j++) {
    for (let i = 0; i < down; i++) {
      if (keep && !keep(i, j)) continue;
      const stride = columnStride(rowStarts[i + 1] - rowStarts[i]);
      if (stride % 8 === 0) length = 8 * Math.ceil(length / 8);
      offsets[i + j * down] = length;
      length += (complex ? 2 : 1) * stride * (colStarts[j + 1] - colStarts[j]);
    }
  }
  const data = options.allocate?.(length) ?? allocate(length, `A tiled ${rows} x ${cols} matrix`, true);
  return { rows, cols, complex, rowStarts, colStarts, offsets, data };
}

/** Whether tile (i, j) exists and is stored. */
export function hasTile(matrix: TileMatrix, i: number, j: number): boolean {
  const down = matrix.rowStarts.length - 1;
  return i >= 0 && i < down && matrix.offsets[i + j * down] >= 0;
}

/** Tile (i, j), counting from 0. */
export function tileAt(matrix: TileMatrix, i: number, j: number): View {
  if (!hasTile(matrix, i, j)) throw new TilewiseError('SHAPE', `The matrix stores no tile (${i}, ${j}).`);
  const { rowStarts, colStarts } = matrix;
  const rows = rowStarts[i + 1] - rowStarts[i];
  const cols = colStarts[j + 1] - colStarts[j];
  const stride = columnStride(rows);
  const offset = matrix.offsets[i + j * (rowStarts.length - 1)];
  return new View(matrix, offset, rows, cols, 1, stride, matrix.complex ? stride * cols : 0);
}
