import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';

/** The largest `count`, from the least up, and a real column-major n x count matrix in the call's memory. */
export function tridiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
): Steps<{ values: Float64Array; vectors: View }> {
  throw new Error('TODO');
}

/** The largest `count`, from the largest down, and two real column-major n x count matrices in the call's memory. */
export function bidiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
): Steps<{ values: Float64Array; u: View; v: View }> {
  throw new Error('TODO');
}
