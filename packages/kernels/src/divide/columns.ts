// What a merge does to the vectors of its two halves.
import type { View } from '@tilewise/tiles';
import { copy } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import { isLent, type KernelArgs } from '../definition.js';
import type { Primitives } from '../primitives/primitives.js';
import { LONG_RUN, rotateColumns } from './rotations.js';
import { secularVectors } from './secular.js';

function copyColumn(to: View, j: number, from: View, source: number): void {
  const target = to.store.data;
  const { data } = from.store;
  const out = to.index(0, j | 0);
  const at = from.index(0, source | 0);
  const { rows } = to;
  if (rows > LONG_RUN) target.set(data.subarray(at, at + rows), out);
  else for (let i = 0; i < rows; i++) target[out + i] = data[at + i];
}

/** Column j of `to` becomes the column of `from` that row j of `sources` names. */
export function pickColumns(sources: View, from: View, to: View): void {
  for (let j = 0; j < to.cols; j++) copyColumn(to, j, from, sources.get(j, 0));
}

/**
 * Carries out a deflation on some rows `q` of the vectors. It applies the rotations (rows of i, j, c, s), packs the
 * columns that are to be multiplied, and moves deflated ones out of the products' way (rows of from, to).
 */
export function deflateColumns([rotations, sources, moves, q, packed]: readonly View[]): void {
  for (let k = 0; k < rotations.rows; k++)
    rotateColumns(
      q,
      rotations.get(k, 0) | 0,
      rotations.get(k, 1) | 0,
      rotations.get(k, 2),
      rotations.get(k, 3),
    );
  pickColumns(sources, q, packed);
  for (let k = 0; k < moves.rows; k++) copyColumn(q, moves.get(k, 1), q, moves.get(k, 0));
}

/**
 * Forms a block of a secular equation's vectors, which is never stored, and multiplies the packed columns by it.
 * `top` takes its first rows and `bottom` its last: the rest of either half is zero.
 */
export function mergeColumns(
  ops: Primitives,
  { from = 0, side }: KernelArgs,
  table: View,
  top: View,
  bottom: View,
  merged: View,
): void {
  const { cols } = merged;
  const k = table.rows;
  const readable = isLent(table) ? ops.scratch.matrix(k, table.cols, false) : table;
  if (readable !== table) copy(ops, readable, table);
  const vectors = ops.scratch.matrix(k, cols, false);
  secularVectors(readable, vectors, from, side);
  gemm(ops, merged.block(0, 0, top.rows, cols), 1, top, vectors.block(0, 0, top.cols, cols), 0);
  const last = vectors.block(k - bottom.cols, 0, bottom.cols, cols);
  gemm(ops, merged.block(top.rows, 0, bottom.rows, cols), 1, bottom, last, 0);
}
