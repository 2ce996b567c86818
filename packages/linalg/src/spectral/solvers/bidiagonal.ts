import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';

/** All n of an upper bidiagonal matrix, from the largest down. */
export declare function bidiagonalValues(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): Steps<Float64Array>;

/** The largest `count`, from the largest down, and two real column-major n x count matrices in the call's memory. */
export declare function bidiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
): Steps<{ values: Float64Array; u: View; v: View }>;
