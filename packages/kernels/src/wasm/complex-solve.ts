import { View } from '@tilewise/tiles';
import { sign } from '../primitives/planes.js';
import type { Primitives } from '../primitives/primitives.js';

/** Every other row and column of `a`, from (i, j). A step of 1 takes every row. */
function alternate(a: View, i: number, j: number, rowStep: number): View {
  return new View(
    a.store,
    a.index(i, j),
    a.rows / rowStep,
    a.cols / 2,
    rowStep * a.rowStride,
    2 * a.colStride,
  );
}

/**
 * A complex solve is a real one of twice the order, with x + iy written as the row [x, y] in B and as the
 * block [[x, y], [-y, x]] in T. That is still a triangle, because the diagonal of T is real.
 */
export function solveEmbedded(ops: Primitives, b: View, alpha: number, t: View): void {
  const upper = t.firstDiagonal >= 0;
  const mark = ops.scratch.mark();
  const wide = ops.scratch.matrix(b.rows, 2 * b.cols, false);
  const real = ops.scratch.matrix(2 * t.rows, 2 * t.cols, false);
  const put = (to: View, factor: number, from: View): void => ops.combine(to, factor, from, 0, from);
  const imaginary = upper ? t.part(true).upper(1) : t.part(true).lower(-1);
  put(alternate(real, 0, 0, 2), 1, t);
  put(alternate(real, 1, 1, 2), 1, t);
  put(alternate(real, 0, 1, 2), sign(t), imaginary);
  put(alternate(real, 1, 0, 2), -sign(t), imaginary);
  put(alternate(wide, 0, 0, 1), 1, b);
  put(alternate(wide, 0, 1, 1), sign(b), b.part(true));
  ops.solve(wide, alpha, upper ? real.upper() : real.lower());
  put(b, 1, alternate(wide, 0, 0, 1));
  put(b.part(true), sign(b), alternate(wide, 0, 1, 1));
  ops.scratch.release(mark);
}
