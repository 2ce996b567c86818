import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';

/** All n, from the least up. */
export declare function tridiagonalValues(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
): Steps<Float64Array>;

/** The largest `count`, from the least up, and a real column-major n x count matrix in the call's memory. */
export declare function tridiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
): Steps<{ values: Float64Array; vectors: View }>;
