import { TilewiseError, View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';
import { sign } from '../primitives/planes.js';

/** c = alpha a + beta b. Either term may be c itself. */
export function add(ops: Primitives, c: View, alpha: number, a: View, beta: number, b: View): void {
  if (a.rows !== c.rows || a.cols !== c.cols || b.rows !== c.rows || b.cols !== c.cols) {
    const shapes = `${a.rows} x ${a.cols} and ${b.rows} x ${b.cols} into ${c.rows} x ${c.cols}`;
    throw new TilewiseError('SHAPE', `Cannot add ${shapes}.`);
  }
  ops.combine(c, alpha, a, beta, b);
  if (!c.plane) return;
  const first = a.plane ? alpha * sign(a) * sign(c) : 0;
  const second = b.plane ? beta * sign(b) * sign(c) : 0;
  ops.combine(c.part(true), first, a.part(true), second, b.part(true));
}

export function copy(ops: Primitives, to: View, from: View): void {
  add(ops, to, 1, from, 0, from);
}

export function zero(ops: Primitives, a: View): void {
  add(ops, a, 0, a, 0, a);
}

/** A copy in scratch memory, with zeros outside the band of `a`. */
export function duplicate(ops: Primitives, a: View): View {
  const twin = ops.scratch.matrix(a.rows, a.cols, a.plane !== 0);
  copy(ops, twin, a);
  return twin;
}

/** The diagonal of a real view, as a column that JavaScript can read even if the array is lent. */
export function diagonal(ops: Primitives, a: View): View {
  const column = new View(a.store, a.offset, Math.min(a.rows, a.cols), 1, a.rowStride + a.colStride, 0);
  return a.store.loan ? duplicate(ops, column) : column;
}
