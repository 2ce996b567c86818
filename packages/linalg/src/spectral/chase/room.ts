import { columnStride, View } from '@tilewise/tiles';
import type { Workspace } from '../../call/workspace.js';
import { zeros } from '../../layout/whole.js';

/** Vector code overwrites fewer than this many diagonals above a Hermitian band. */
const SPARE_DIAGONALS = 8;

/** Zeros, seen as an n x n matrix with a row stride of 1, of which only the band and room for its bulges are stored. */
export function roomForBand(
  work: Workspace,
  n: number,
  width: number,
  complex: boolean,
  kind: 'hermitian' | 'general',
): View {
  // A bulge doubles the band. That of a general matrix also reaches as far as the band on the other side.
  const reach = Math.max(1, width);
  const stride = columnStride(kind === 'hermitian' ? 2 * reach + SPARE_DIAGONALS : 3 * reach);
  if (stride >= n) return zeros(work, n, n, complex);
  // Columns overlap, but only outside the diagonals that are used.
  const { store, offset, plane } = zeros(work, n * (stride + 1), 1, complex);
  return new View(store, offset, n, n, 1, stride, plane);
}
