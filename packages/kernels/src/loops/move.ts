// `Primitives.move`, entry by entry.
import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';
import type { Move } from '../primitives/primitives.js';
import { combine } from './combine.js';

/** to = alpha from. Adds its absolute sums to `rowSums` from `rowsAt` on, if given, and to `colSums` from `colsAt`. */
export function copyEntries(
  to: View,
  from: View,
  alpha: number,
  rowSums: Float64Array | undefined,
  rowsAt: number,
  colSums: Float64Array,
  colsAt: number,
): void {
  const target = to.store.data;
  const source = from.store.data;
  const { rowStride: outStep } = to;
  const { rowStride: inStep } = from;
  for (let j = 0; j < to.cols; j++) {
    const end = endRow(to, j);
    const readFirst = firstRow(from, j);
    const readEnd = alpha === 0 ? 0 : endRow(from, j);
    let i = firstRow(to, j);
    let sum = 0;
    for (let out = to.index(i, j), at = from.index(i, j); i < end; i++, out += outStep, at += inStep) {
      const value = i >= readFirst && i < readEnd ? alpha * source[at] : 0;
      target[out] = value;
      sum += Math.abs(value);
      if (rowSums) rowSums[rowsAt + i] += Math.abs(value);
    }
    colSums[colsAt + j] += sum;
  }
}

/** The sum of |a − sign·b| over the band of a. */
export function distanceOf(a: View, b: View, sign: number): number {
  const first = a.store.data;
  const second = b.store.data;
  const { rowStride: aStep } = a;
  const { rowStride: bStep } = b;
  let sum = 0;
  for (let j = 0; j < a.cols; j++) {
    const end = endRow(a, j);
    const readFirst = firstRow(b, j);
    const readEnd = sign === 0 ? 0 : endRow(b, j);
    let i = firstRow(a, j);
    for (let x = a.index(i, j), y = b.index(i, j); i < end; i++, x += aStep, y += bStep) {
      sum += Math.abs(i >= readFirst && i < readEnd ? first[x] - sign * second[y] : first[x]);
    }
  }
  return sum;
}

export function move({ to, from, alpha, mirror }: Move, sums: View): number {
  const { data } = sums.store;
  const rowSums = sums.rows >= to.cols + to.rows ? data : undefined;
  copyEntries(to, from, alpha, rowSums, sums.offset + to.cols, data, sums.offset);
  if (!mirror) return 0;
  if (!mirror.write) return distanceOf(to, mirror.view, mirror.sign);
  combine(mirror.view, mirror.sign * alpha, from, 0, from);
  return 0;
}
