import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';

/** c = alpha a b + beta c on the real planes, skipping whatever the three bands rule out. */
export function realProduct(c: View, alpha: number, a: View, b: View, beta: number): void {
  const out = c.store.data;
  const left = a.store.data;
  const right = b.store.data;
  const { offset, rowStride, colStride: across, firstDiagonal, lastDiagonal } = a;
  const { rowStride: down } = b;
  const { rowStride: outStep } = c;
  for (let j = 0; j < c.cols; j++) {
    const firstTerm = firstRow(b, j);
    const endTerm = alpha === 0 ? 0 : endRow(b, j);
    const column = b.index(0, j);
    const end = endRow(c, j);
    for (let i = firstRow(c, j), at = c.index(i, j); i < end; i++, at += outStep) {
      const stop = Math.min(endTerm, i + lastDiagonal + 1);
      let k = Math.max(firstTerm, i + firstDiagonal);
      let sum = 0;
      for (let p = offset + i * rowStride + k * across, q = column + k * down; k < stop; k++) {
        sum += left[p] * right[q];
        p += across;
        q += down;
      }
      out[at] = beta === 0 ? alpha * sum : alpha * sum + beta * out[at];
    }
  }
}
