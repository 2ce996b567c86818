// `Primitives.measure` and `Primitives.weigh` in plain JavaScript.
import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';

/** A sum of squares within this factor of 1 has lost nothing that matters to overflow or underflow. */
const SAFE_SQUARE = 2 ** 900;
/** Brings any length whose square is outside that range into it. */
const RESCALE = 2 ** 600;
/** Rows taken at a time, so that a row-major matrix stays in cache from one column to the next. */
const STRIP = 256;

function measureColumn(norms: View, a: View, j: number, first: number, end: number): void {
  const { data } = a.store;
  const step = a.rowStride;
  const before = norms.get(1, j);
  let sum = 0;
  let square = before * before;
  for (let i = first, at = a.index(first, j); i < end; i++, at += step) {
    sum += Math.abs(data[at]);
    square += data[at] * data[at];
  }
  norms.set(0, j, norms.get(0, j) + sum);
  if (sum === 0) return;
  if (square > 1 / SAFE_SQUARE && square < SAFE_SQUARE) return norms.set(1, j, Math.sqrt(square));
  const scale = square > 1 ? 1 / RESCALE : RESCALE;
  square = (scale * before) ** 2;
  for (let i = first; i < end; i++) square += (scale * a.get(i, j)) ** 2;
  norms.set(1, j, Math.sqrt(square) / scale);
}

export function measure(norms: View, a: View): void {
  for (let i = 0; i < a.rows; i += STRIP) {
    for (let j = 0; j < a.cols; j++)
      measureColumn(norms, a, j, Math.max(i, firstRow(a, j)), Math.min(i + STRIP, endRow(a, j)));
  }
}

export function weigh(y: View, a: View, x: View): void {
  const { data } = a.store;
  const sums = y.store.data;
  for (let top = 0; top < a.rows; top += STRIP) {
    for (let j = 0; j < a.cols; j++) {
      const weight = x.get(j, 0);
      const end = Math.min(top + STRIP, endRow(a, j));
      let i = Math.max(top, firstRow(a, j));
      for (let at = a.index(i, j), out = y.index(i, 0); i < end; i++, at += a.rowStride, out += y.rowStride)
        sums[out] += Math.abs(data[at]) * weight;
    }
  }
}
