// P·A = L·U on a few columns, one at a time: the earlier columns give its part of U and are taken from the rest, whose
// largest entry by |re| + |im| becomes the pivot. A column of zeros is left as it is.
import type { View } from '@tilewise/tiles';
import { imag, put } from '../primitives/planes.js';

function swapRows(a: View, i: number, b: View, k: number): void {
  const one = a.store.data;
  const other = b.store.data;
  for (let j = 0, x = a.index(i, 0), y = b.index(k, 0); j < a.cols; j++, x += a.colStride, y += b.colStride) {
    const held = one[x];
    one[x] = other[y];
    other[y] = held;
    if (!a.plane) continue;
    const heldImag = one[x + a.plane];
    one[x + a.plane] = other[y + b.plane];
    other[y + b.plane] = heldImag;
  }
}

export function exchange(a: View, b: View, pairs: View): void {
  for (let k = 0; k < pairs.rows; k++) swapRows(a, pairs.get(k, 0), b, pairs.get(k, 1));
}

/** Takes column k below its pivot, times entry (k, j), from column j. */
function subtractColumn(a: View, k: number, j: number): void {
  const { data } = a.store;
  const { plane } = a;
  const real = a.get(k, j);
  const imaginary = imag(a, k, j);
  for (
    let from = a.index(k + 1, k), to = a.index(k + 1, j), end = a.index(a.rows, j);
    to < end;
    from++, to++
  ) {
    data[to] -= data[from] * real;
    if (!plane) continue;
    data[to] += data[from + plane] * imaginary;
    data[to + plane] -= data[from] * imaginary + data[from + plane] * real;
  }
}

/** Dividing by the pivot's size first keeps every product in range. */
function divideBelow(a: View, j: number, size: number): void {
  const real = a.get(j, j) / size;
  const imaginary = imag(a, j, j) / size;
  const square = real * real + imaginary * imaginary;
  for (let i = j + 1; i < a.rows; i++) {
    const x = a.get(i, j) / size;
    const y = imag(a, i, j) / size;
    put(a, i, j, (x * real + y * imaginary) / square, (y * real - x * imaginary) / square);
  }
}

export function eliminate(a: View, pivots: View): void {
  for (let j = 0; j < a.cols; j++) {
    for (let k = 0; k < j; k++) subtractColumn(a, k, j);
    let best = j;
    let most = 0;
    for (let i = j; i < a.rows; i++) {
      const size = Math.abs(a.get(i, j)) + Math.abs(imag(a, i, j));
      if (!(size > most)) continue;
      best = i;
      most = size;
    }
    pivots.set(j, 0, best);
    swapRows(a, j, a, best);
    if (most > 0) divideBelow(a, j, most);
  }
}
