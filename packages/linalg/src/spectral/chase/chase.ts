import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import type { Apply } from '../band/reduce.js';

/** B = Q·T·Qᴴ for a real T, from the lower band of B. */
export function toTridiagonal(
  work: Workspace,
  band: View,
  width: number,
  keep: boolean,
): Steps<{ diagonal: Float64Array; offDiagonal: Float64Array; apply: Apply }> {
  throw new Error('TODO');
}

/** B = Q·D·Pᴴ for a real upper bidiagonal D, from the upper band of B. */
export function toBidiagonal(
  work: Workspace,
  band: View,
  width: number,
  keep: boolean,
): Steps<{ diagonal: Float64Array; offDiagonal: Float64Array; applyLeft: Apply; applyRight: Apply }> {
  throw new Error('TODO');
}
