// P·A = L·U with partial pivoting, for a column of tiles. The tiles are stacked and factored by halves, so that nearly
// all the work is products: the left half, then U₁₂ = L₁₁⁻¹·A₁₂, then A₂₂ − L₂₁·U₁₂.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import { halve } from '../blas/halve.js';
import { trsm } from '../blas/trsm.js';
import type { Primitives } from '../primitives/primitives.js';
import { recordExchanges } from './exchanges.js';

/** Row k of `pairs` holds k and the row that step k exchanged with it. */
function updateRight(ops: Primitives, a: View, pairs: View, from: number, next: number, end: number): void {
  const right = a.block(0, next, a.rows, end - next);
  const top = right.block(from, 0, next - from, right.cols);
  ops.exchange(right, right, pairs.block(from, 0, top.rows, 2));
  trsm(ops, 'left', top, 1, a.block(from, from, top.rows, top.rows).lower(), true);
  gemm(
    ops,
    right.block(next, 0, a.rows - next, right.cols),
    -1,
    a.block(next, from, a.rows - next, top.rows),
    top,
    1,
  );
}

function factorColumns(ops: Primitives, a: View, pairs: View, from: number, end: number): void {
  if (end - from <= ops.leaves.lu) {
    ops.eliminate(a.block(from, from, a.rows - from, end - from), pairs.block(from, 1, end - from, 1));
    for (let k = from; k < end; k++) pairs.set(k, 1, from + pairs.get(k, 1));
    return;
  }
  const next = from + halve(end - from);
  factorColumns(ops, a, pairs, from, next);
  updateRight(ops, a, pairs, from, next, end);
  factorColumns(ops, a, pairs, next, end);
  const left = a.block(0, from, a.rows, next - from);
  ops.exchange(left, left, pairs.block(next, 0, end - next, 2));
}

/** A zero pivot is no failure: it stays on the diagonal of U. */
export function getrf(ops: Primitives, tiles: readonly View[]): void {
  const count = tiles.length - 1;
  const top = tiles[0];
  const pivots = tiles[count];
  let rows = 0;
  for (let k = 0; k < count; k++) {
    const fits = k === count - 1 ? tiles[k].rows <= top.rows : tiles[k].rows === top.rows;
    if (
      !fits ||
      tiles[k].cols !== top.cols ||
      !tiles[k].plane !== !top.plane ||
      (count > 1 && top.rows < top.cols)
    )
      throw new TilewiseError('SHAPE', 'getrf takes a column of like tiles, no wider than they are tall.');
    rows += tiles[k].rows;
  }
  if (pivots.rows !== top.rows || pivots.cols !== 2)
    throw new TilewiseError('SHAPE', `The pivots of a tile of ${top.rows} rows need a ${top.rows} x 2 tile.`);

  const a = count === 1 ? top : ops.scratch.matrix(rows, top.cols, top.plane !== 0);
  for (let k = 0; count > 1 && k < count; k++)
    copy(ops, a.block(k * top.rows, 0, tiles[k].rows, a.cols), tiles[k]);
  const steps = Math.min(rows, a.cols);
  const pairs = ops.scratch.matrix(steps, 2, false);
  for (let k = 0; k < steps; k++) pairs.set(k, 0, k);
  if (steps > 0) factorColumns(ops, a, pairs, 0, steps);
  if (steps < a.cols) updateRight(ops, a, pairs, 0, steps, a.cols);
  for (let k = 0; count > 1 && k < count; k++)
    copy(ops, tiles[k], a.block(k * top.rows, 0, tiles[k].rows, a.cols));
  recordExchanges(ops, pairs, pivots, count > 1);
}
