// L⁻¹ by halves: its corner is −L₂₂⁻¹ L₂₁ L₁₁⁻¹, found by two solves before the halves are inverted.
import type { View } from '@tilewise/tiles';
import { copy, diagonal, zero } from '../blas/add.js';
import { halve } from '../blas/halve.js';
import { trsm } from '../blas/trsm.js';
import type { Primitives } from '../primitives/primitives.js';

const LEAF = 24;

function invertLeaf(ops: Primitives, l: View): void {
  const mark = ops.scratch.mark();
  const x = ops.scratch.matrix(l.rows, l.rows, l.plane !== 0);
  zero(ops, x);
  for (let k = 0; k < l.rows; k++) x.set(k, k, 1);
  trsm(ops, 'right', x, 1, l);
  copy(ops, l, x);
  ops.scratch.release(mark);
}

function invert(ops: Primitives, l: View): void {
  const n = l.rows;
  if (n <= LEAF) return invertLeaf(ops, l);
  const half = halve(n);
  const top = l.block(0, 0, half, half);
  const corner = l.block(half, 0, n - half, half);
  const bottom = l.block(half, half, n - half, n - half);
  trsm(ops, 'right', corner, -1, top);
  trsm(ops, 'left', corner, 1, bottom);
  invert(ops, top);
  invert(ops, bottom);
}

/** Inverts the lower triangle in place. Returns 0, or the position from 1 of the first zero on the diagonal. */
export function trtri(ops: Primitives, a: View): number {
  const real = diagonal(ops, a);
  const imaginary = a.plane ? diagonal(ops, a.part(true)) : real;
  for (let k = 0; k < a.rows; k++) if (real.get(k, 0) === 0 && imaginary.get(k, 0) === 0) return k + 1;
  invert(ops, a.lower());
  return 0;
}
