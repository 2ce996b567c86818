// `Primitives.move` for arrays that WebAssembly cannot see. JavaScript only copies their lines in and out, a piece at
// a time, and the module transposes, sums and compares.
import type { View } from '@tilewise/tiles';
import type { Move, Primitives } from '../primitives/primitives.js';
import { moveNarrow } from './move-narrow.js';
import { isByRow, roomFor, stageIn, stageOut } from './staging.js';

/** Adds the absolute sums of a view in the module's memory, whose columns are contiguous. Returns their total. */
export type Tally = (a: View, colSums: View, rowSums: View) => number;

/** A piece stays in cache between its passes, and its lines are long enough to repay a call to copy each. */
const PIECE = 360;
/** With a side shorter than this, copying lines in and out takes longer than moving the entries in JavaScript. */
const LEAST_SIDE = 88;

/** The same entries, within another band. */
function within(view: View, firstDiagonal: number, lastDiagonal: number): View {
  const part = view.block(0, 0, view.rows, view.cols);
  part.firstDiagonal = firstDiagonal;
  part.lastDiagonal = lastDiagonal;
  return part;
}

function realPiece(view: View, i: number, j: number): View {
  const piece = view.block(i, j, Math.min(PIECE, view.rows - i), Math.min(PIECE, view.cols - j));
  piece.plane = 0;
  return piece;
}

/** to = alpha source, where only the source is in the module's memory. Returns a copy of `to` that is there too. */
function place(ops: Primitives, to: View, alpha: number, source: View): View {
  const covered = source.firstDiagonal <= to.firstDiagonal && source.lastDiagonal >= to.lastDiagonal;
  const ready = alpha === 1 && covered && isByRow(to) === isByRow(source);
  const copy = within(ready ? source : roomFor(to, ops.scratch), to.firstDiagonal, to.lastDiagonal);
  if (!ready) ops.combine(copy, alpha, source, 0, source);
  stageOut(to, copy);
  return copy;
}

/** The sum of the sizes in a view that is in the module's memory, and those of its columns followed by its rows. */
function sumsOf(ops: Primitives, tally: Tally, a: View): { total: number; lines: Float64Array } {
  const room = ops.scratch.take(a.cols + a.rows);
  const lines = room.store.data.subarray(room.offset, room.offset + room.rows).fill(0);
  const [colSums, rowSums] = [room.block(0, 0, a.cols, 1), room.block(a.cols, 0, a.rows, 1)];
  return { total: isByRow(a) ? tally(a.transpose(), rowSums, colSums) : tally(a, colSums, rowSums), lines };
}

export function move(ops: Primitives, tally: Tally, whole: Move, sums: View): number {
  const { to, from, alpha, mirror } = whole;
  const { rows, cols } = to;
  if (Math.min(rows, cols) < LEAST_SIDE) return moveNarrow(whole, sums);
  const mark = ops.scratch.mark();
  let distance = 0;
  for (let i = 0; i < rows; i += PIECE) {
    for (let j = 0; j < cols; j += PIECE) {
      const source = stageIn(realPiece(from, i, j), ops.scratch);
      const copy = place(ops, realPiece(to, i, j), alpha, source);
      const { lines } = sumsOf(ops, tally, copy);
      const { data } = sums.store;
      for (let k = 0; k < copy.cols; k++) data[sums.offset + j + k] += lines[k];
      if (sums.rows >= cols + rows)
        for (let k = 0; k < copy.rows; k++) data[sums.offset + cols + i + k] += lines[copy.cols + k];
      if (mirror?.write) place(ops, realPiece(mirror.view, i, j), mirror.sign * alpha, source);
      else if (mirror) {
        const image = stageIn(realPiece(mirror.view, i, j), ops.scratch);
        const difference = within(image, copy.firstDiagonal, copy.lastDiagonal);
        ops.combine(difference, 1, copy, -mirror.sign, image);
        distance += sumsOf(ops, tally, difference).total;
      }
      ops.scratch.release(mark);
    }
  }
  return distance;
}
