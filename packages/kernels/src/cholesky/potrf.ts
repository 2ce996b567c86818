// A = L Lᴴ by halves: L₁₁ from A₁₁, L₂₁ = A₂₁ L₁₁⁻ᴴ, then L₂₂ from A₂₂ − L₂₁ L₂₁ᴴ.
import type { View } from '@tilewise/tiles';
import { halve } from '../blas/halve.js';
import { syrk } from '../blas/syrk.js';
import { trsm } from '../blas/trsm.js';
import type { Primitives } from '../primitives/primitives.js';

/** Overwrites the lower triangle with L. Returns 0, or the order of the first minor that is not positive. */
export function potrf(ops: Primitives, a: View): number {
  const n = a.rows;
  if (n <= ops.leaves.cholesky) return ops.cholesky(a);
  const half = halve(n);
  const top = a.block(0, 0, half, half);
  const panel = a.block(half, 0, n - half, half);
  const bottom = a.block(half, half, n - half, n - half);
  const early = potrf(ops, top);
  if (early) return early;
  trsm(ops, 'right', panel, 1, top.lower().adjoint());
  syrk(ops, bottom, -1, panel, 1);
  const late = potrf(ops, bottom);
  return late && half + late;
}
