import type { View } from '@tilewise/tiles';
import { sumCount, type Move } from '../primitives/primitives.js';

/** The side of a piece. Both layouts of it stay in cache, and are read by whole lines. */
const PIECE = 48;

/** The array from a view's corner on, which keeps indices into it small integers. */
const fromCorner = (view: View): Float64Array => view.store.data.subarray(view.offset);

function copyPiece(to: View, from: View, alpha: number, rowSums: Float64Array, colSums: Float64Array): void {
  const [target, source] = [fromCorner(to), fromCorner(from)];
  const { rowStride: outStep } = to;
  const { rowStride: inStep } = from;
  for (let j = 0; j < to.cols; j++) {
    const end = Math.min(to.rows, j - Math.max(to.firstDiagonal, from.firstDiagonal) + 1);
    let i = Math.max(0, j - Math.min(to.lastDiagonal, from.lastDiagonal));
    let sum = 0;
    for (
      let out = i * outStep + j * to.colStride, at = i * inStep + j * from.colStride;
      i < end;
      i++, out += outStep, at += inStep
    ) {
      const value = source[at];
      target[out] = alpha * value;
      sum += Math.abs(value);
      rowSums[i] += Math.abs(value);
    }
    colSums[j] += sum;
  }
}

/** The sum of |a − sign·b| over the band of a. */
function distance(a: View, b: View, sign: number): number {
  const [first, second] = [fromCorner(a), fromCorner(b)];
  const { rowStride: aStep } = a;
  const { rowStride: bStep } = b;
  let sum = 0;
  for (let j = 0; j < a.cols; j++) {
    const end = Math.min(a.rows, j - a.firstDiagonal + 1);
    let i = Math.max(0, j - a.lastDiagonal);
    for (
      let x = i * aStep + j * a.colStride, y = i * bStep + j * b.colStride;
      i < end;
      i++, x += aStep, y += bStep
    ) {
      sum += Math.abs(first[x] - sign * second[y]);
    }
  }
  return sum;
}

const unwanted = new Float64Array(PIECE);

function move({ to, from, alpha, mirror }: Move, sums: Float64Array): void {
  const { rows, cols } = to;
  for (let i = 0; i < rows; i += PIECE) {
    for (let j = 0; j < cols; j += PIECE) {
      const piece = (view: View): View =>
        view.block(i, j, Math.min(PIECE, rows - i), Math.min(PIECE, cols - j));
      copyPiece(piece(to), piece(from), alpha, sums.subarray(i), sums.subarray(rows + j));
      if (mirror?.write) copyPiece(piece(mirror.view), piece(from), mirror.sign * alpha, unwanted, unwanted);
      else if (mirror) sums[rows + cols] += distance(piece(to), piece(mirror.view), mirror.sign);
    }
  }
}

/** `Primitives.transfer` in plain JavaScript: WebAssembly cannot see either array. */
export function transfer(moves: readonly Move[]): Float64Array {
  const sums = new Float64Array(sumCount(moves));
  let at = 0;
  for (const each of moves) {
    move(each, sums.subarray(at));
    at += each.to.rows + each.to.cols + 1;
  }
  return sums;
}
