import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';

/** All n, from the least up. */
export function tridiagonalValues(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): Steps<Float64Array> {
  throw new Error('TODO');
}

/** All n of an upper bidiagonal matrix, from the largest down. */
export function bidiagonalValues(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): Steps<Float64Array> {
  throw new Error('TODO');
}
