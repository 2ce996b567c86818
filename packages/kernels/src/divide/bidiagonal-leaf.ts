// B = U·Σ·Vᵀ for a small upper bidiagonal B, by Golub and Kahan's iteration: the implicit QR iteration on Bᵀ·B,
// which is never formed. Rotations from the right and the left take turns to chase a bulge off the end of B.
// A zero on the diagonal would stop the bulge, so its row or column is cleared first, which splits B.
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

function sweep(
  data: Float64Array,
  d: number,
  e: number,
  first: number,
  last: number,
  u: View,
  v: View,
): void {
  const above = last - 1 > first ? data[e + last - 2] : 0;
  const before = data[d + last - 1];
  const beside = data[e + last - 1];
  const corner = data[d + last];
  const shift = nearerEigenvalue(
    before * before + above * above,
    before * beside,
    corner * corner + beside * beside,
  );
  let x = data[d + first] - shift / data[d + first];
  let bulge = data[e + first];
  for (let i = first; i < last; i++) {
    let squares = x * x + bulge * bulge;
    let turns = squares > LEAST_SQUARES;
    let r = turns ? Math.sqrt(squares) : x;
    let c = turns ? x / r : 1;
    let s = turns ? bulge / r : 0;
    if (i > first) data[e + i - 1] = r;
    x = c * data[d + i] + s * data[e + i];
    const right = c * data[e + i] - s * data[d + i];
    const next = c * data[d + i + 1];
    bulge = s * data[d + i + 1];
    rotateColumns(v, i, i + 1, c, s);

    squares = x * x + bulge * bulge;
    turns = squares > LEAST_SQUARES;
    r = turns ? Math.sqrt(squares) : x;
    c = turns ? x / r : 1;
    s = turns ? bulge / r : 0;
    data[d + i] = r;
    x = c * right + s * next;
    data[d + i + 1] = c * next - s * right;
    if (i + 1 < last) {
      bulge = s * data[e + i + 1];
      data[e + i + 1] *= c;
    }
    rotateColumns(u, i, i + 1, c, s);
  }
  data[e + last - 1] = x;
}

/**
 * Clears the row (`step` 1, with U) or the column (`step` −1, with V) whose diagonal entry `zero` is zero.
 * Its other entry is rotated into each of the next `count` diagonal entries in turn.
 */
function clearLine(t: View, zero: number, step: number, count: number, q: View): void {
  const { data } = t.store;
  const d = t.offset;
  const e = d + t.colStride + (step > 0 ? 0 : -1);
  let bulge = data[e + zero];
  data[e + zero] = 0;
  for (let i = zero + step; count-- > 0; i += step) {
    const squares = data[d + i] * data[d + i] + bulge * bulge;
    if (squares <= LEAST_SQUARES) return;
    const r = Math.sqrt(squares);
    const c = data[d + i] / r;
    const s = bulge / r;
    data[d + i] = r;
    rotateColumns(q, i, zero, c, s);
    if (count === 0) return;
    bulge = -s * data[e + i];
    data[e + i] *= c;
  }
}

/**
 * The columns of `t` are the diagonal and the entries to its right. The first becomes the singular values from the
 * largest down, or starts with NaN if `sweeps` were too few. U and V go to the rows of their strips from `row` on, and
 * zeros to the others. If the strips have one more column than `t` has rows, so has B: V then ends with B's null
 * vector, and U with a column of the identity.
 */
export function bidiagonalLeaf(t: View, left: View, right: View, row: number, sweeps: number): void {
  const { data } = t.store;
  const { offset: d, rows: n } = t;
  const e = d + t.colStride;
  const u = startVectors(left, row);
  const v = startVectors(right, row);
  if (v.cols > n && n > 0) clearLine(t, n, -1, n, v);
  for (let last = n - 1; last > 0;) {
    const tolerance = toleranceOf(data, d, e, last);
    const first = startOfBlock(data, e, last, tolerance);
    if (first === last) {
      last--;
      continue;
    }
    if (sweeps-- <= 0) return t.set(0, 0, NaN);
    let zero = last;
    while (zero >= first && Math.abs(data[d + zero]) > tolerance) zero--;
    if (zero < first) {
      sweep(data, d, e, first, last, u, v);
      continue;
    }
    data[d + zero] = 0;
    if (zero === last) clearLine(t, last, -1, last - first, v);
    else clearLine(t, zero, 1, last - zero, u);
  }
  for (let j = 0; j < n; j++) {
    if (data[d + j] < 0) for (let i = 0; i < v.rows; i++) v.set(i, j, 0 - v.get(i, j));
    data[d + j] = Math.abs(data[d + j]);
  }
  sortValues(t, -1, u, v);
}
