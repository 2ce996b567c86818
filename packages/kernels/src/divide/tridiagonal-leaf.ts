// T = Q·Λ·Qᵀ for a small symmetric tridiagonal T, by the implicit QR iteration with Wilkinson's shift μ.
// A sweep starts with the rotation that the QR of T − μ·I starts with. That makes a bulge outside the three
// diagonals, which further rotations chase off the end. The last entry beside the diagonal soon vanishes.
import type { View } from '@tilewise/tiles';
import {
  LEAST_SQUARES,
  nearerEigenvalue,
  rotateColumns,
  sortValues,
  startOfBlock,
  startVectors,
  toleranceOf,
} from './rotations.js';

function sweep(data: Float64Array, d: number, e: number, first: number, last: number, q: View): void {
  let x = data[d + first] - nearerEigenvalue(data[d + last - 1], data[e + last - 1], data[d + last]);
  let bulge = data[e + first];
  let beside = bulge;
  for (let i = first; i < last; i++) {
    const squares = x * x + bulge * bulge;
    const turns = squares > LEAST_SQUARES;
    const r = turns ? Math.sqrt(squares) : x;
    const c = turns ? x / r : 1;
    const s = turns ? bulge / r : 0;
    if (i > first) data[e + i - 1] = r;
    // The rotation keeps the trace of the 2 x 2 block, so one entry gains what the other loses.
    const mixed = s * (data[d + i + 1] - data[d + i]) + 2 * c * beside;
    data[d + i] += s * mixed;
    data[d + i + 1] -= s * mixed;
    x = c * mixed - beside;
    if (i + 1 < last) {
      bulge = s * data[e + i + 1];
      beside = c * data[e + i + 1];
    }
    rotateColumns(q, i, i + 1, c, s);
  }
  data[e + last - 1] = x;
}

/**
 * The columns of `t` are the diagonal and the entries beside it. The first becomes the eigenvalues from the least up,
 * or starts with NaN if `sweeps` were too few. Q goes to the rows of `strip` from `row` on, and zeros to the others.
 */
export function tridiagonalLeaf(t: View, strip: View, row: number, sweeps: number): void {
  const { data } = t.store;
  const d = t.offset;
  const e = d + t.colStride;
  const q = startVectors(strip, row);
  for (let last = t.rows - 1; last > 0;) {
    const first = startOfBlock(data, e, last, toleranceOf(data, d, e, last));
    if (first === last) last--;
    else if (sweeps-- > 0) sweep(data, d, e, first, last, q);
    else return t.set(0, 0, NaN);
  }
  sortValues(t, 1, q);
}
