// Each thread has a small WebAssembly memory of its own, and tiles are copied through it. So matrices may
// be larger than the 4 GiB that one memory can hold.
import { columnStride, View } from '@tilewise/tiles';
import { endRow, firstRow, isFull } from '../primitives/band.js';
import type { Scratch } from '../primitives/scratch.js';

/** A run longer than this repays the making of a subarray. */
const LONG_RUN = 32;

export const isByRow = (view: View): boolean => view.rowStride !== 1 && view.colStride === 1;

/** Copies the entries in the band of `to`. What lies between its lines is left alone, unless it is `padding`. */
function copyPlane(to: View, from: View, padding: boolean): void {
  if (isByRow(to)) return copyPlane(to.transpose(), from.transpose(), padding);
  const { rows, cols } = to;
  const target = to.store.data;
  const source = from.store.data;
  const contiguous = to.rowStride === 1 && from.rowStride === 1;
  const alike = contiguous && to.colStride === from.colStride && (padding || to.colStride === rows);
  if (alike && isFull(to) && rows * cols > LONG_RUN)
    return target.set(source.subarray(from.offset, from.index(rows, cols - 1)), to.offset);
  // The constructor is quicker than `subarray`, which looks these up each time.
  const { buffer, byteOffset } = source;
  for (let j = 0; j < cols; j++) {
    const first = firstRow(to, j);
    const count = endRow(to, j) - first;
    const out = to.index(first, j);
    const at = from.index(first, j);
    if (contiguous && count > LONG_RUN) target.set(new Float64Array(buffer, byteOffset + 8 * at, count), out);
    else for (let i = 0; i < count; i++) target[out + i * to.rowStride] = source[at + i * from.rowStride];
  }
}

function copyEntries(to: View, from: View, padding: boolean): void {
  copyPlane(to, from, padding);
  if (to.plane) copyPlane(to.part(true), from.part(true), padding);
}

/** Room for a copy of the view, with no band. A row-major view stays row-major. */
export function roomFor(view: View, scratch: Scratch): View {
  const { rows, cols } = view;
  const byRow = isByRow(view);
  const stride = Math.max(1, columnStride(byRow ? cols : rows));
  const size = 8 * Math.ceil((stride * (byRow ? rows : cols) + 1) / 8);
  const plane = view.plane && size;
  const { store, offset } = scratch.take(size + plane);
  return new View(store, offset, rows, cols, byRow ? stride : 1, byRow ? 1 : stride, plane);
}

/** Copies a view's own entries in. */
export function stageIn(view: View, scratch: Scratch): View {
  const copy = roomFor(view, scratch);
  // Before the band is set, since a kernel may read the diagonal of a triangle whatever its band.
  copyEntries(copy, view, true);
  copy.conjugated = view.conjugated;
  copy.firstDiagonal = view.firstDiagonal;
  copy.lastDiagonal = view.lastDiagonal;
  return copy;
}

export const stageOut = (view: View, copy: View): void => copyEntries(view, copy, false);
