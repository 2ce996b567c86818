// B = alpha B T⁻¹. A solve from the left is the same on the transposes.
import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';
import { diagonal } from './add.js';
import { gemm } from './gemm.js';
import { halve } from './halve.js';

function solveRight(ops: Primitives, b: View, alpha: number, t: View, upper: boolean): void {
  const n = t.rows;
  if (n <= (t.plane ? ops.leaves.complexSolve : ops.leaves.solve)) return ops.solve(b, alpha, t);
  const half = halve(n);
  // The columns that depend on no others come first.
  const early = upper ? 0 : half;
  const late = upper ? half : 0;
  const earlyCount = upper ? half : n - half;
  const lateCount = n - earlyCount;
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
  const imaginary = t.plane ? diagonal(ops, t.part(true)) : undefined;
  for (let k = 0; imaginary && k < t.rows; k++) {
    if (Math.abs(imaginary.get(k, 0)) > 0) {
      throw new TilewiseError('OPTION', 'A complex triangular solve needs a real diagonal.');
    }
  }
  solveRight(ops, b, alpha, t, t.firstDiagonal >= 0);
}
