// Copies that change the layout, and sum the sizes |re| + |im| of what they copy in the same pass.
import { TilewiseError, View } from '@tilewise/tiles';
import { copy } from '../blas/add.js';
import { sign } from '../primitives/planes.js';
import type { Move, Primitives } from '../primitives/primitives.js';

const sameShape = (a: View, b: View): boolean => a.rows === b.rows && a.cols === b.cols;

function checkShapes(to: View, from: View, mirror: View): void {
  if (sameShape(to, from) && sameShape(to, mirror)) return;
  const other = sameShape(to, from) ? mirror : from;
  const message = `Cannot transfer between ${to.rows} x ${to.cols} and ${other.rows} x ${other.cols}.`;
  throw new TilewiseError('SHAPE', message);
}

/**
 * to = from. `sums` gets the sums of the columns, then those of the rows if it has room. A mirror is a second
 * target if `write`. Otherwise it is compared with the source, and the sum of the differences comes last.
 */
export function transfer(
  ops: Primitives,
  to: View,
  from: View,
  sums: View,
  mirror?: { view: View; write: boolean },
): void {
  checkShapes(to, from, mirror?.view ?? to);
  const { rows, cols } = to;
  const checked = mirror !== undefined && !mirror.write;
  const needed = checked ? cols + rows + 1 : cols;
  if (sums.rows < needed || sums.cols !== 1 || sums.rowStride !== 1 || sums.plane) {
    throw new TilewiseError('SHAPE', `The sums need a real contiguous column of ${needed} entries.`);
  }
  if (sums.store.loan) {
    const own = ops.scratch.matrix(sums.rows >= cols + rows ? Math.max(needed, cols + rows) : cols, 1, false);
    transfer(ops, to, from, own, mirror);
    return copy(ops, sums.block(0, 0, own.rows, 1), own);
  }
  if (mirror?.write && mirror.view.plane && !to.plane) {
    throw new TilewiseError('SHAPE', 'A real target cannot have a complex mirror.');
  }
  const { data } = sums.store;
  const end = sums.offset + (sums.rows >= cols + rows ? cols + rows : cols);
  // `fill` would cost a tiny transfer as much as its copy.
  for (let k = sums.offset; k < end; k++) data[k] = 0;
  const real = mirror && { view: mirror.view, sign: 1, write: mirror.write };
  let distance = ops.move({ to, from, alpha: 1, mirror: real }, sums);
  if (to.plane) {
    const image = mirror && {
      view: mirror.view.part(true),
      sign: mirror.view.plane ? sign(mirror.view) * sign(to) : 0,
      write: mirror.write,
    };
    const alpha = from.plane ? sign(from) * sign(to) : 0;
    distance += ops.move({ to: to.part(true), from: from.part(true), alpha, mirror: image }, sums);
  }
  if (checked) sums.set(cols + rows, 0, distance);
}

/** `Kernels.transfer`, whose sums have the rows first. */
export function transferAll(ops: Primitives, moves: readonly Move[]): Float64Array {
  const result = new Float64Array(moves.reduce((count, { to }) => count + to.rows + to.cols + 1, 0));
  let at = 0;
  for (const move of moves) {
    const { rows, cols } = move.to;
    checkShapes(move.to, move.from, move.mirror?.view ?? move.to);
    const distance = ops.move(move, new View({ data: result }, at, cols + rows, 1, 1, 0));
    const colSums = result.slice(at, at + cols);
    result.copyWithin(at, at + cols, at + cols + rows).set(colSums, at + rows);
    result[at + rows + cols] = distance;
    at += rows + cols + 1;
  }
  return result;
}
