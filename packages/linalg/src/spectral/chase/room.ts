import type { View } from '@tilewise/tiles';
import type { Workspace } from '../../call/workspace.js';

/** Zeros, seen as an n x n matrix with a row stride of 1, of which only the band and room for its bulges are stored. */
export function roomForBand(
  work: Workspace,
  n: number,
  width: number,
  complex: boolean,
  kind: 'hermitian' | 'general',
): View {
  throw new Error('TODO');
}
