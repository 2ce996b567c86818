// Sums of the sizes |re| + |im| of a matrix's entries. Each plane adds its share in turn.
import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';

/** Adds each column of `a` into its sum of sizes, in row 0 of `norms`, and into its length, in row 1. */
export function measure(ops: Primitives, norms: View, a: View): void {
  if (norms.rows !== 2 || norms.cols !== a.cols || norms.plane) {
    throw new TilewiseError('SHAPE', `The norms of ${a.cols} columns need a real 2 x ${a.cols} tile.`);
  }
  ops.measure(norms, a);
  if (a.plane) ops.measure(norms, a.part(true));
}

/** y += |A|·x. */
export function weigh(ops: Primitives, y: View, a: View, x: View): void {
  if (x.rows !== a.cols || y.rows !== a.rows || x.cols !== 1 || y.cols !== 1 || x.plane || y.plane) {
    const message = `To weigh a ${a.rows} x ${a.cols} tile takes real columns of ${a.cols} and ${a.rows} entries.`;
    throw new TilewiseError('SHAPE', message);
  }
  ops.weigh(y, a, x);
  if (a.plane) ops.weigh(y, a.part(true), x);
}
