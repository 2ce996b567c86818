import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import type { Tiles } from '../../input/tiles.js';
import type { BandPlan } from './plan.js';

/** Overwrites a column-major matrix of n rows with a unitary matrix times it. */
export type Apply = (x: View) => Steps<void>;

/** A = Q·B·Qᴴ, from the lower tiles of A. Writes the lower band of B into `band`. `apply` multiplies by Q, if `keep`. */
export function hermitianToBand(
  work: Workspace,
  plan: BandPlan,
  tiles: Tiles,
  band: View,
  keep: boolean,
): Steps<{ apply: Apply }> {
  throw new Error('TODO');
}

/** A = Q·B·Pᴴ. Writes the upper band of B into `band`. `applyLeft` multiplies by Q, and `applyRight` by P. */
export function generalToBand(
  work: Workspace,
  plan: BandPlan,
  tiles: Tiles,
  band: View,
  keep: boolean,
): Steps<{ applyLeft: Apply; applyRight: Apply }> {
  throw new Error('TODO');
}
