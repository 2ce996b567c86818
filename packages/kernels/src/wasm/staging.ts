// Each thread has a small WebAssembly memory of its own, and tiles are copied through it. So matrices may
// be larger than the 4 GiB that one memory can hold.
import type { View } from '@tilewise/tiles';
import type { Scratch } from '../primitives/scratch.js';

/** Copies a view in, keeping its strides. */
export function stageIn(view: View, scratch: Scratch): View {
  const span = view.rows * view.cols === 0 ? 0 : view.index(view.rows - 1, view.cols - 1) - view.offset + 1;
  const padded = 8 * Math.ceil((span + 1) / 8);
  const { store, offset } = scratch.take(view.plane ? 2 * padded : padded);
  const copy = view.block(0, 0, view.rows, view.cols);
  Object.assign(copy, { store, offset, plane: view.plane && padded });
  store.data.set(view.store.data.subarray(view.offset, view.offset + span), offset);
  if (view.plane) {
    const start = view.offset + view.plane;
    store.data.set(view.store.data.subarray(start, start + span), offset + padded);
  }
  return copy;
}

/** Copies the view's own entries back, and none of those between them. */
export function stageOut(view: View, copy: View): void {
  if (view.plane) {
    for (const imaginary of [false, true]) stageOut(view.part(imaginary), copy.part(imaginary));
    return;
  }
  if (view.rowStride !== 1 && view.colStride === 1) return stageOut(view.transpose(), copy.transpose());
  for (let j = 0; j < view.cols; j++) {
    const first = Math.max(0, j - view.lastDiagonal);
    const end = Math.min(view.rows, j - view.firstDiagonal + 1);
    if (view.rowStride === 1 && end - first > 32) {
      view.store.data.set(
        copy.store.data.subarray(copy.index(first, j), copy.index(end, j)),
        view.index(first, j),
      );
    } else {
      for (let i = first; i < end; i++) view.set(i, j, copy.get(i, j));
    }
  }
}
