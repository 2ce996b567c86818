// A product of the caller's own arrays, straight into the result. Nothing is copied.
import type { View } from '@tilewise/tiles';
import type { Workspace } from '../call/workspace.js';
import { cut, Tiles } from '../input/tiles.js';
import { clear, copy } from '../layout/whole.js';
import { classicalJob, lowerOnly, partialsOf } from './classical.js';
import type { ProductPlan } from './plan.js';

/** How the upper triangle of a result follows from the lower one, if it does. */
export type Symmetry = 'symmetric' | 'hermitian' | undefined;

/** Overwrites the result, unless the sum has no terms. */
export function multiplyInPlace(
  work: Workspace,
  a: View,
  b: View,
  whole: View,
  plan: ProductPlan,
  symmetry: Symmetry,
): void {
  const rowStarts = cut(a.rows, plan.tileRows);
  const termStarts = cut(a.cols, plan.depth);
  const colStarts = cut(b.cols, plan.tile);
  const half = symmetry !== undefined;
  const c = Tiles.over(whole, rowStarts, colStarts);
  const matrices = [
    Tiles.over(a, rowStarts, termStarts),
    Tiles.over(b, termStarts, colStarts),
    half ? lowerOnly(c) : c,
  ];
  if (plan.runs > 1) matrices.push(partialsOf(work, c, plan.runs, true, half));
  work.runNow(classicalJob(half), matrices, plan);
  // The imaginary parts of a Hermitian diagonal cancel only up to rounding.
  if (symmetry === 'hermitian' && whole.plane) clear(work, whole.part(true).lower().upper());
  if (half) copy(work, whole.upper(1), symmetry === 'hermitian' ? whole.adjoint() : whole.transpose());
}
