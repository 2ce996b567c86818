// Copies entries of any numeric type, one at a time, into doubles.
import { TilewiseError } from '../error.js';
import { View } from '../view.js';
import { piece } from './pieces.js';
import { show } from './show.js';

export type Loose = Record<string, unknown>;

/** Room for a row-major copy. */
export function blank(rows: number, cols: number, complex: boolean): View {
  const { store, offset } = piece((complex ? 2 : 1) * rows * cols, 'A copy of the input');
  return new View(store, offset, rows, cols, cols, 1, complex ? rows * cols : 0);
}

/** Stores a bigint, or one of mathjs's complex numbers, big numbers and fractions. Gives the copy, grown if need be. */
function putOther(name: string, copy: View, i: number, j: number, given: unknown): View {
  const entry = given as Loose | bigint | null | undefined;
  if (typeof entry === 'bigint' || entry?.isBigNumber || entry?.isFraction) {
    copy.set(i, j, Number(entry));
    return copy;
  }
  if (typeof entry?.re !== 'number' || typeof entry.im !== 'number') {
    const message = `${name} has ${show(entry)} at row ${i + 1}, column ${j + 1}, which is not a number.`;
    throw new TilewiseError('NOT_FINITE', message, { row: i + 1, col: j + 1 });
  }
  if (copy.plane === 0) {
    const real = copy.store.data.subarray(copy.offset, copy.index(i, j));
    copy = blank(copy.rows, copy.cols, true);
    copy.store.data.set(real, copy.offset);
  }
  copy.set(i, j, entry.re);
  copy.store.data[copy.index(i, j) + copy.plane] = entry.im;
  return copy;
}

export function collect(
  name: string,
  rows: number,
  cols: number,
  get: (i: number, j: number) => unknown,
): View {
  let copy = blank(rows, cols, false);
  for (let i = 0; i < rows && cols > 0; i++) {
    for (let j = 0; j < cols; j++) {
      const entry = get(i, j);
      if (typeof entry === 'number') copy.store.data[copy.offset + i * cols + j] = entry;
      else copy = putOther(name, copy, i, j, entry);
    }
  }
  return copy;
}
