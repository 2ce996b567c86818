import type { View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';
import { zero } from './add.js';
import { gemm } from './gemm.js';

/** The lower triangle of C = alpha A Aᴴ + beta C. For complex tiles this is HERK. */
export function syrk(ops: Primitives, c: View, alpha: number, a: View, beta: number): void {
  gemm(ops, c.lower(), alpha, a, a.adjoint(), beta);
  // The diagonal's imaginary parts cancel, up to rounding.
  if (c.plane) zero(ops, c.part(true).lower().upper());
}
