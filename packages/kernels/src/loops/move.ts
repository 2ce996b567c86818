// `Primitives.move` in plain JavaScript, for arrays that WebAssembly cannot see.
import type { View } from '@tilewise/tiles';
import { endRow, firstRow, isFull } from '../primitives/band.js';
import type { Move } from '../primitives/primitives.js';

/** A piece stays in cache from its copy until it is compared, and its lines are long enough to be prefetched. */
const PIECE = 360;

/** The array from a view's corner on, which keeps indices into it small integers. */
const fromCorner = (view: View): Float64Array => view.store.data.subarray(view.offset);

function copyOnes(to: View, from: View, alpha: number, rowSums: Float64Array, colSums: Float64Array): void {
  const [target, source] = [fromCorner(to), fromCorner(from)];
  const { rowStride: outStep } = to;
  const { rowStride: inStep } = from;
  for (let j = 0; j < to.cols; j++) {
    const end = endRow(to, j);
    const readFirst = firstRow(from, j);
    const readEnd = alpha === 0 ? 0 : endRow(from, j);
    let i = firstRow(to, j);
    let sum = 0;
    for (
      let out = i * outStep + j * to.colStride, at = i * inStep + j * from.colStride;
      i < end;
      i++, out += outStep, at += inStep
    ) {
      const value = i >= readFirst && i < readEnd ? alpha * source[at] : 0;
      target[out] = value;
      sum += Math.abs(value);
      rowSums[i] += Math.abs(value);
    }
    colSums[j] += sum;
  }
}

/** The same for a multiple of four columns with no band. They share the work on indices and on the rows' sums. */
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

/** The sum of |a − sign·b| over the band of a. */
function distanceOnes(a: View, b: View, sign: number): number {
  const [first, second] = [fromCorner(a), fromCorner(b)];
  const { rowStride: aStep } = a;
  const { rowStride: bStep } = b;
  let sum = 0;
  for (let j = 0; j < a.cols; j++) {
    const end = endRow(a, j);
    const readFirst = firstRow(b, j);
    const readEnd = sign === 0 ? 0 : endRow(b, j);
    let i = firstRow(a, j);
    for (
      let x = i * aStep + j * a.colStride, y = i * bStep + j * b.colStride;
      i < end;
      i++, x += aStep, y += bStep
    ) {
      sum += Math.abs(i >= readFirst && i < readEnd ? first[x] - sign * second[y] : first[x]);
    }
  }
  return sum;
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
  (alpha !== 0 && isPlain(to) && isPlain(from) ? copyFours : copyOnes)(to, from, alpha, rowSums, colSums);
}

const unwanted = new Float64Array(PIECE);

export function move({ to, from, alpha, mirror }: Move, sums: View): number {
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
      else distance += distanceOnes(target, image, sign);
    }
  }
  return distance;
}
