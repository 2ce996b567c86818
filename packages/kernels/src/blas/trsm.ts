// B = alpha B T⁻¹. A solve from the left is the same on the transposes.
import { TilewiseError, View } from '@tilewise/tiles';
import { MAX_SOLVE, type Primitives } from '../primitives/primitives.js';
import { gemm, sign } from './gemm.js';
import { halve } from './halve.js';

const REAL_LEAF = Math.min(192, MAX_SOLVE);
const COMPLEX_LEAF = 48;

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
function solveEmbedded(ops: Primitives, b: View, alpha: number, t: View, upper: boolean): void {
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
}

function solveRight(ops: Primitives, b: View, alpha: number, t: View, upper: boolean): void {
  const n = t.rows;
  if (t.plane && n <= COMPLEX_LEAF) return ops.scratch.scope(() => solveEmbedded(ops, b, alpha, t, upper));
  if (!t.plane && n <= REAL_LEAF) {
    ops.solve(b, alpha, t);
    if (b.plane) ops.solve(b.part(true), alpha, t);
    return;
  }
  const half = halve(n);
  // The columns that depend on no others come first.
  const [early, earlyCount, late, lateCount] = upper ? [0, half, half, n - half] : [half, n - half, 0, half];
  const known = b.block(0, early, b.rows, earlyCount);
  const rest = b.block(0, late, b.rows, lateCount);
  solveRight(ops, known, alpha, t.block(early, early, earlyCount, earlyCount), upper);
  gemm(ops, rest, -1, known, t.block(early, late, earlyCount, lateCount), alpha);
  solveRight(ops, rest, 1, t.block(late, late, lateCount, lateCount), upper);
}

/** `t` is `lower()` or `upper()`. If it is complex, its diagonal is real, as in every factor that we make. */
export function trsm(ops: Primitives, side: 'left' | 'right', b: View, alpha: number, t: View): void {
  if (side === 'left') return trsm(ops, 'right', b.transpose(), alpha, t.transpose());
  if (t.rows !== b.cols || t.cols !== b.cols) {
    throw new TilewiseError('SHAPE', `A ${t.rows} x ${t.cols} triangle cannot solve for ${b.cols} unknowns.`);
  }
  const imaginary = t.plane ? t.part(true) : undefined;
  for (let k = 0; imaginary && k < t.rows; k++) {
    if (Math.abs(imaginary.get(k, k)) > 0) {
      throw new TilewiseError('OPTION', 'A complex triangular solve needs a real diagonal.');
    }
  }
  solveRight(ops, b, alpha, t, t.firstDiagonal >= 0);
}
