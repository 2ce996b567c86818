import type { View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';
import { duplicate } from './add.js';
import { gemm } from './gemm.js';
import { withUnitDiagonal } from './trsm.js';

/** B = alpha T B or alpha B T. The band of `t` spares the product its zeros. */
export function trmm(
  ops: Primitives,
  side: 'left' | 'right',
  b: View,
  alpha: number,
  t: View,
  unit = false,
): void {
  if (unit) return trmm(ops, side, b, alpha, withUnitDiagonal(ops, t));
  const before = duplicate(ops, b);
  if (side === 'left') gemm(ops, b, alpha, t, before, 0);
  else gemm(ops, b, alpha, before, t, 0);
}
