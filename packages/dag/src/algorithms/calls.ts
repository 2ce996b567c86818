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

/** Makes the arguments for each case once. A small call would otherwise spend most of its time on them. */
export function forEachFlag<T>(make: (flag: boolean) => T): (flag: boolean) => T {
  const [without, given] = [make(false), make(true)];
  return (flag) => (flag ? given : without);
}
