import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';

/** The factor that turns stored imaginary parts into true ones. */
export function sign(view: View): number {
  return view.conjugated ? -1 : 1;
}

/** c = alpha a b + beta c. A complex product is four real ones, on the planes. */
export function gemm(ops: Primitives, c: View, alpha: number, a: View, b: View, beta: number): void {
  if (a.rows !== c.rows || b.cols !== c.cols || a.cols !== b.rows) {
    const shapes = `${a.rows} x ${a.cols} times ${b.rows} x ${b.cols} into ${c.rows} x ${c.cols}`;
    throw new TilewiseError('SHAPE', `Cannot multiply ${shapes}.`);
  }
  if (c.rowStride !== 1) return gemm(ops, c.transpose(), alpha, b.transpose(), a.transpose(), beta);
  // The primitives take a complex view for its real plane.
  ops.gemm(c, alpha, a, b, beta);
  if (!c.plane) return;
  const imaginary = c.part(true);
  if (a.plane && b.plane) ops.gemm(c, -alpha * sign(a) * sign(b), a.part(true), b.part(true), 1);
  ops.gemm(imaginary, a.plane ? alpha * sign(a) * sign(c) : 0, a.part(true), b, beta);
  if (b.plane) ops.gemm(imaginary, alpha * sign(b) * sign(c), a, b.part(true), 1);
}
