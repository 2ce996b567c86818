// A = L Lᴴ by halves: L₁₁ from A₁₁, L₂₁ = A₂₁ L₁₁⁻ᴴ, then L₂₂ from A₂₂ − L₂₁ L₂₁ᴴ.
import type { View } from '@tilewise/tiles';
import { halve } from '../blas/halve.js';
import { syrk } from '../blas/syrk.js';
import { trsm } from '../blas/trsm.js';
import type { Primitives } from '../primitives/primitives.js';

const LEAF = 16;
const VECTOR_LEAF = 72;

/** Row by row, in scalars. */
function factorLeaf(a: View): number {
  const { rows, rowStride, colStride, plane, offset } = a;
  const data = a.store.data;
  for (let i = 0; i < rows; i++) {
    const row = offset + i * rowStride;
    for (let j = 0; j <= i; j++) {
      const at = row + j * colStride;
      let other = offset + j * rowStride;
      let real = data[at];
      let imaginary = plane ? data[at + plane] : 0;
      for (let k = 0, own = row; k < j; k++, own += colStride, other += colStride) {
        real -= data[own] * data[other];
        if (!plane) continue;
        real -= data[own + plane] * data[other + plane];
        imaginary -= data[own + plane] * data[other] - data[own] * data[other + plane];
      }
      // Written this way round so that NaN fails too.
      if (j === i && !(real > 0)) return i + 1;
      data[at] = j === i ? Math.sqrt(real) : real / data[other];
      if (plane) data[at + plane] = j === i ? 0 : imaginary / data[other];
    }
  }
  return 0;
}

/** Overwrites the lower triangle with L. Returns 0, or the order of the first minor that is not positive. */
export function potrf(ops: Primitives, a: View): number {
  const n = a.rows;
  if (n <= VECTOR_LEAF && ops.smallCholesky && !a.plane) return ops.smallCholesky(a);
  if (n <= LEAF) return factorLeaf(a);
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
