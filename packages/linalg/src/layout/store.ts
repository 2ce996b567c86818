// Tiles to a new row-major matrix.
import type { Move } from '@tilewise/kernels';
import { allocate, denseView, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import { blocksOf, convert, largest, type Form } from './blocks.js';
import { checkResult } from './validate.js';

export interface StoreOptions {
  /** Entries outside a triangular form come out as zeros. */
  form?: Form;
  /** Takes only the leading part. */
  rows?: number;
  cols?: number;
  /** Lets NaN and infinity out. */
  unchecked?: boolean;
}

export interface Stored extends DenseMatrix {
  /** The 1-norm, as in `load`. */
  norm: number;
}

/** Ranks add up their copies to gather a result. Adding −0 changes no number, not even a zero's sign. */
function blank(data: Float64Array, cols: number, form: Form): void {
  for (let i = 0, start = 0; start < data.length; i++, start += cols) {
    data.fill(-0, start + (form === 'upper' ? i : 0), start + (form === 'lower' ? i + 1 : cols));
  }
}

export function store(call: Call, tiles: TileMatrix, options: StoreOptions = {}): Stored {
  const { form = 'general', rows = tiles.rows, cols = tiles.cols } = options;
  const plane = (): Float64Array => {
    const data = allocate(rows * cols, `A ${rows} x ${cols} result`);
    if (data.length > 2 ** 18) call.kernels.prepare(data);
    if (call.cluster) blank(data, cols, form);
    return data;
  };
  const result = { rows, cols, data: plane(), imag: tiles.complex ? plane() : undefined, norm: 0 };
  const blocks = blocksOf(tiles, form, rows, cols);
  const sums = new Float64Array(cols);
  for (const imaginary of tiles.complex ? [false, true] : [false]) {
    const whole = denseView(result, imaginary);
    const moves = blocks.map(({ tile, row, col }): Move => {
      const [to, across] = [whole, whole.transpose()].map((view) =>
        view.block(row, col, tile.rows, tile.cols).lower(tile.lastDiagonal).upper(tile.firstDiagonal),
      );
      const mirror =
        form === 'hermitian'
          ? { view: across.lower(row - col - 1), sign: imaginary ? -1 : 1, write: true }
          : undefined;
      return { to, from: tile.part(imaginary), alpha: 1, mirror };
    });
    convert(call, blocks, moves, sums, form === 'hermitian' ? sums : undefined);
  }
  for (const part of [result.data, result.imag, sums]) if (part) call.cluster?.sum(part);
  for (let i = 0; form === 'hermitian' && i < rows; i++) sums[i] -= Math.abs(result.data[i * (cols + 1)]);
  result.norm = largest(sums);

  return Number.isFinite(result.norm) || options.unchecked ? result : checkResult(result);
}
