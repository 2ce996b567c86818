// The second stage: a band becomes real and tridiagonal or bidiagonal, by chasing bulges with Householder reflectors.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { copyOf, rowRange } from '../../layout/whole.js';
import type { Apply } from '../band/reduce.js';
import { applyReflectors } from './reflectors.js';
import { sweep } from './sweeps.js';

interface Diagonals {
  diagonal: Float64Array;
  offDiagonal: Float64Array;
}

const ADJOINT = { adjoint: true };

/** The real parts of the diagonal that starts at entry (i, j). */
function diagonalOf(work: Workspace, band: View, i: number, j: number): Float64Array {
  const entries = work.memory.numbers(Math.max(0, band.rows - i - j));
  for (let k = 0; k < entries.length; k++) entries[k] = band.get(i + k, j + k);
  return entries;
}

/** B = Q·T·Qᴴ for a real T, from the lower band of B, which is used up. `apply` multiplies by Q, if `keep`. */
export function* toTridiagonal(
  work: Workspace,
  band: View,
  width: number,
  keep: boolean,
): Steps<Diagonals & { apply: Apply }> {
  const reach = Math.max(1, width);
  const stored = band.rows < 2 ? [] : yield* sweep(work, band, reach, keep, 'hermitian');
  const diagonal = diagonalOf(work, band, 0, 0);
  const offDiagonal = diagonalOf(work, band, 1, 0);
  work.memory.discard(band);
  return { diagonal, offDiagonal, apply: (x) => applyReflectors(work, stored[0], reach, x) };
}

/** No sweep reaches the first column. Unless it is a real number over zeros, this reflects it, and returns V and T. */
function reflectFirstColumn(work: Workspace, band: View, width: number): [View, View] | undefined {
  const n = band.rows;
  const rows = width >= n - 1 ? n : 1;
  const { data } = band.store;
  let isDone = true;
  for (let i = 0, at = band.offset; i < rows; i++, at++)
    if ((i > 0 && data[at] !== 0) || (band.plane && data[at + band.plane] !== 0)) isDone = false;
  if (isDone) return undefined;
  const v = copyOf(work, band.block(0, 0, rows, 1));
  const t = work.memory.matrix(1, 1, band.plane !== 0);
  work.kernels.run('geqrt', [v, t]);
  if (n > 1) work.kernels.run('unmqr', [v, t, band.block(0, 1, rows, width)], ADJOINT);
  band.set(0, 0, v.get(0, 0));
  return [v, t];
}

/**
 * B = Q·D·Pᴴ for a real upper bidiagonal D, from the upper band of B, which is used up. With a width of n − 1, B may be
 * full below its diagonal too. `applyLeft` multiplies by Q and `applyRight` by P, if `keep`.
 */
export function* toBidiagonal(
  work: Workspace,
  band: View,
  width: number,
  keep: boolean,
): Steps<Diagonals & { applyLeft: Apply; applyRight: Apply }> {
  const reach = Math.max(1, width);
  const first = reflectFirstColumn(work, band, reach);
  const stored = band.rows < 2 ? [] : yield* sweep(work, band, reach, keep, 'general');
  const diagonal = diagonalOf(work, band, 0, 0);
  const offDiagonal = diagonalOf(work, band, 0, 1);
  work.memory.discard(band);
  function* applyLeft(x: View): Steps<void> {
    yield* applyReflectors(work, stored[0], reach, x);
    if (first) work.kernels.run('unmqr', [first[0], first[1], rowRange(x, 0, first[0].rows)]);
  }
  return { diagonal, offDiagonal, applyLeft, applyRight: (x) => applyReflectors(work, stored[1], reach, x) };
}
