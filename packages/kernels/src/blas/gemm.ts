import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';

/** c = alpha a b + beta c. */
export function gemm(ops: Primitives, c: View, alpha: number, a: View, b: View, beta: number): void {
  if (a.rows !== c.rows || b.cols !== c.cols || a.cols !== b.rows) {
    const shapes = `${a.rows} x ${a.cols} times ${b.rows} x ${b.cols} into ${c.rows} x ${c.cols}`;
    throw new TilewiseError('SHAPE', `Cannot multiply ${shapes}.`);
  }
  ops.gemm(c, alpha, a, b, beta);
}
