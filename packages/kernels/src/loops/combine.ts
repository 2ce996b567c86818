import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';

/** c = alpha a + beta b on the real planes, within the band of c. */
export function combine(c: View, alpha: number, a: View, beta: number, b: View): void {
  const out = c.store.data;
  const left = a.store.data;
  const right = b.store.data;
  for (let j = 0; j < c.cols; j++) {
    const aFirst = firstRow(a, j);
    const aEnd = alpha === 0 ? 0 : endRow(a, j);
    const bFirst = firstRow(b, j);
    const bEnd = beta === 0 ? 0 : endRow(b, j);
    for (let i = firstRow(c, j), end = endRow(c, j); i < end; i++) {
      const term = i >= aFirst && i < aEnd ? alpha * left[a.index(i, j)] : 0;
      out[c.index(i, j)] = i >= bFirst && i < bEnd ? term + beta * right[b.index(i, j)] : term;
    }
  }
}
