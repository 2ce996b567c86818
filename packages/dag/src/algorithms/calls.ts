/** Arguments of the calls that several algorithms make. */
import type { Args } from '../graph.js';

/** For TRSM and TRMM with a lower triangle on the given side. */
export function lowerOn(side: 'left' | 'right', { adjoint = false, alpha = 1 } = {}): Args {
  return Object.freeze({ side, triangle: 'lower', adjoint, alpha });
}

/** For GEMM: C += alpha·op(A)·op(B). */
export function product({ alpha = 1, adjointA = false, adjointB = false } = {}): Args {
  return Object.freeze({ alpha, adjointA, adjointB });
}
