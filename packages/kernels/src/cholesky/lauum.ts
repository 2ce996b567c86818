import type { View } from '@tilewise/tiles';
import { duplicate } from '../blas/add.js';
import { syrk } from '../blas/syrk.js';
import type { Primitives } from '../primitives/primitives.js';

/** Overwrites the lower triangle L with that of Lᴴ L. The three bands cut the product to n³/3 flops. */
export function lauum(ops: Primitives, a: View): void {
  syrk(ops, a, 1, duplicate(ops, a.lower().adjoint()).upper(), 0);
}
