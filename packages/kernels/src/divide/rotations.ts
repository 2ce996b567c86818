// What the two QR iterations share. Their matrices are parts of one whose largest entry is about 1.
import type { View } from '@tilewise/tiles';

export const ROUNDOFF = 2 ** -53;

/** An entry this small counts as zero, so that a product of four others cannot underflow. */
const NEGLIGIBLE = 2 ** -200;

/** A sum of squares below this may have lost digits. Its terms are negligible, and get no rotation. */
export const LEAST_SQUARES = 2 ** -900;

/** A run longer than this repays a call of an array's own methods. */
export const LONG_RUN = 48;

/** (x, y) becomes (c·x + s·y, c·y − s·x), for two runs of one array. */
function rotate(data: Float64Array, x: number, y: number, count: number, c: number, s: number): void {
  // Two rows a turn, because the engine checks the array again on every turn.
  for (; count > 1; count -= 2, x += 2, y += 2) {
    const x0 = data[x];
    const y0 = data[y];
    const x1 = data[x + 1];
    const y1 = data[y + 1];
    data[x] = c * x0 + s * y0;
    data[y] = c * y0 - s * x0;
    data[x + 1] = c * x1 + s * y1;
    data[y + 1] = c * y1 - s * x1;
  }
  if (count === 0) return;
  const last = data[x];
  data[x] = c * last + s * data[y];
  data[y] = c * data[y] - s * last;
}

/** The same for two columns. */
export function rotateColumns(q: View, i: number, j: number, c: number, s: number): void {
  rotate(q.store.data, q.offset + i * q.colStride, q.offset + j * q.colStride, q.rows, c, s);
}

/** Clears a strip of columns, and returns its square block from `row` on, which it makes the identity. */
export function startVectors(strip: View, row: number): View {
  const { rows, cols, colStride } = strip;
  const { data } = strip.store;
  for (let j = 0, at = strip.offset; j < cols; j++, at += colStride) {
    if (rows > LONG_RUN) data.fill(0, at, at + rows);
    else for (let i = 0; i < rows; i++) data[at + i] = 0;
    data[at + row + j] = 1;
  }
  return rows === cols ? strip : strip.block(row, 0, cols, cols);
}

/** The size up to which an entry counts as zero, in the block that ends at `last` and has no zero beside its diagonal. */
export function toleranceOf(data: Float64Array, d: number, e: number, last: number): number {
  let largest = Math.abs(data[d + last]);
  for (let i = last - 1; i >= 0 && data[e + i] !== 0; i--) {
    const size = Math.abs(data[d + i]) + Math.abs(data[e + i]);
    if (size > largest) largest = size;
  }
  return Math.max(NEGLIGIBLE, (ROUNDOFF / 2) * largest);
}

/** Where the block that ends at `last` starts. The entry beside the diagonal that cuts it off becomes zero. */
export function startOfBlock(data: Float64Array, e: number, last: number, tolerance: number): number {
  let first = last;
  while (first > 0 && Math.abs(data[e + first - 1]) > tolerance) first--;
  if (first > 0) data[e + first - 1] = 0;
  return first;
}

/** Wilkinson's shift: the eigenvalue of [a b; b c] that is nearer to c. */
export function nearerEigenvalue(a: number, b: number, c: number): number {
  const half = (a - c) / 2;
  const root = Math.sqrt(half * half + b * b);
  return root === 0 ? c : c - (b * b) / (half < 0 ? half - root : half + root);
}

function swapColumns({ store: { data }, offset, rows, colStride }: View, i: number, j: number): void {
  for (let k = 0, x = offset + i * colStride, y = offset + j * colStride; k < rows; k++) {
    const kept = data[x + k];
    data[x + k] = data[y + k];
    data[y + k] = kept;
  }
}

/** Sorts the first column of `t` upwards, or with a `sign` of −1 downwards. The vectors follow their values. */
export function sortValues(t: View, sign: number, q: View, other?: View): void {
  const { data } = t.store;
  const { offset: d, rows: n } = t;
  for (let i = 0; i < n - 1; i++) {
    let best = i;
    for (let j = i + 1; j < n; j++) if (sign * data[d + j] < sign * data[d + best]) best = j;
    if (best === i) continue;
    const kept = data[d + i];
    data[d + i] = data[d + best];
    data[d + best] = kept;
    swapColumns(q, i, best);
    if (other) swapColumns(other, i, best);
  }
}
