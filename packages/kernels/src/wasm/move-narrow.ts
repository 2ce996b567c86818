// `Primitives.move` in JavaScript, piece by piece, for blocks whose lines are too short to copy into the module.
import type { View } from '@tilewise/tiles';
import { copyEntries, distanceOf } from '../loops/move.js';
import { isFull } from '../primitives/band.js';
import type { Move } from '../primitives/primitives.js';

/** A piece stays in cache from its copy until it is compared, and its lines are long enough to be prefetched. */
const PIECE = 360;

/** The array from a view's corner on, which keeps indices into it small integers. */
const fromCorner = (view: View): Float64Array => view.store.data.subarray(view.offset);

/** `copyEntries` for a multiple of four columns with no band. They share the work on indices and on the rows' sums. */
function copyFours(to: View, from: View, alpha: number, rowSums: Float64Array, colSums: Float64Array): void {
  const [target, source] = [fromCorner(to), fromCorner(from)];
  const { rows, cols, rowStride: outDown, colStride: outAcross } = to;
  const { rowStride: down, colStride: across } = from;
  for (let j = 0; j < cols; j += 4) {
    let sum0 = 0;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    for (let i = 0, out = j * outAcross, at = j * across; i < rows; i++, out += outDown, at += down) {
      const x0 = source[at];
      const x1 = source[at + across];
      const x2 = source[at + 2 * across];
      const x3 = source[at + 3 * across];
      target[out] = alpha * x0;
      target[out + outAcross] = alpha * x1;
      target[out + 2 * outAcross] = alpha * x2;
      target[out + 3 * outAcross] = alpha * x3;
      sum0 += Math.abs(x0);
      sum1 += Math.abs(x1);
      sum2 += Math.abs(x2);
      sum3 += Math.abs(x3);
      rowSums[i] += Math.abs(x0) + Math.abs(x1) + (Math.abs(x2) + Math.abs(x3));
    }
    colSums[j] += sum0;
    colSums[j + 1] += sum1;
    colSums[j + 2] += sum2;
    colSums[j + 3] += sum3;
  }
}

function distanceFours(a: View, b: View, sign: number): number {
  const [first, second] = [fromCorner(a), fromCorner(b)];
  const { rows, cols, rowStride: aDown, colStride: aAcross } = a;
  const { rowStride: bDown, colStride: bAcross } = b;
  let sum = 0;
  for (let j = 0; j < cols; j += 4) {
    for (let i = 0, x = j * aAcross, y = j * bAcross; i < rows; i++, x += aDown, y += bDown) {
      sum +=
        Math.abs(first[x] - sign * second[y]) +
        Math.abs(first[x + aAcross] - sign * second[y + bAcross]) +
        Math.abs(first[x + 2 * aAcross] - sign * second[y + 2 * bAcross]) +
        Math.abs(first[x + 3 * aAcross] - sign * second[y + 3 * bAcross]);
    }
  }
  return sum;
}

const isPlain = (view: View): boolean => view.cols % 4 === 0 && isFull(view);

/** Reads along the lines of the source, which is quicker than writing along those of the target. */
function copy(to: View, from: View, alpha: number, rowSums: Float64Array, colSums: Float64Array): void {
  if (from.rowStride > from.colStride)
    [to, from, rowSums, colSums] = [to.transpose(), from.transpose(), colSums, rowSums];
  if (alpha !== 0 && isPlain(to) && isPlain(from)) copyFours(to, from, alpha, rowSums, colSums);
  else copyEntries(to, from, alpha, rowSums, 0, colSums, 0);
}

const unwanted = new Float64Array(PIECE);

export function moveNarrow({ to, from, alpha, mirror }: Move, sums: View): number {
  const { rows, cols } = to;
  const totals = fromCorner(sums);
  let distance = 0;
  for (let i = 0; i < rows; i += PIECE) {
    const rowSums = sums.rows >= cols + rows ? totals.subarray(cols + i) : unwanted;
    for (let j = 0; j < cols; j += PIECE) {
      const piece = (view: View): View =>
        view.block(i, j, Math.min(PIECE, rows - i), Math.min(PIECE, cols - j));
      const [target, source] = [piece(to), piece(from)];
      copy(target, source, alpha, rowSums, totals.subarray(j));
      if (!mirror) continue;
      const { sign, write } = mirror;
      const image = piece(mirror.view);
      if (write) copy(image, source, sign * alpha, unwanted, unwanted);
      else if (sign !== 0 && isPlain(target) && isPlain(image))
        distance += distanceFours(target, image, sign);
      else distance += distanceOf(target, image, sign);
    }
  }
  return distance;
}
