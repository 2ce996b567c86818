import { sumCount, type Move } from '../primitives/primitives.js';

/** Rows handled together, so that both layouts are read by whole cache lines. */
const STRIP = 64;

function move({ to, from, alpha, mirror }: Move, sums: Float64Array, at: number): void {
  const { rows, cols } = to;
  const target = to.store.data;
  const source = from.store.data;
  const first = Math.max(to.firstDiagonal, from.firstDiagonal);
  const last = Math.min(to.lastDiagonal, from.lastDiagonal);
  const other = mirror?.view ?? to;
  const twin = other.store.data;
  const sign = mirror?.sign ?? 0;
  const writes = mirror?.write ?? false;
  let gap = 0;
  for (let top = 0; top < rows; top += STRIP) {
    for (let j = 0; j < cols; j++) {
      const start = Math.max(top, j - last);
      const end = Math.min(rows, top + STRIP, j - first + 1);
      let sum = 0;
      let out = to.index(start, j);
      let input = from.index(start, j);
      let across = other.index(start, j);
      for (
        let i = start;
        i < end;
        i++, out += to.rowStride, input += from.rowStride, across += other.rowStride
      ) {
        const value = alpha * source[input];
        target[out] = value;
        sum += Math.abs(value);
        sums[at + i] += Math.abs(value);
        if (writes) twin[across] = sign * value;
        else if (sign !== 0) gap += Math.abs(value - sign * twin[across]);
      }
      sums[at + rows + j] += sum;
    }
  }
  sums[at + rows + cols] = gap;
}

/** `Primitives.transfer` in plain JavaScript: WebAssembly cannot see either array. */
export function transfer(moves: readonly Move[]): Float64Array {
  const sums = new Float64Array(sumCount(moves));
  let at = 0;
  for (const each of moves) {
    move(each, sums, at);
    at += each.to.rows + each.to.cols + 1;
  }
  return sums;
}
