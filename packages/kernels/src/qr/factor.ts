// GEQRT, TSQRT and TTQRT. Each inner block is factored by halves, so that nearly all of its work is matrix
// products: the left half updates the right, and then T₁₂ = −T₁₁·(U₁ᴴ·U₂)·T₂₂ joins their factors.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy, duplicate } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import { halve } from '../blas/halve.js';
import { isFull } from '../primitives/band.js';
import type { Primitives } from '../primitives/primitives.js';
import { checkFactors, reflectBlock } from './reflect.js';
import { firstRowOf, rowCountOf, type Stack } from './stack.js';

/** A leaf makes a pass for each column, so only this many are taken where the passes would leave the cache. */
const NARROW_LEAF = 8;
/** The entries of a panel that stay in a second-level cache of 256 KiB, complex or not. */
const CACHED_ENTRIES = 16384;

/** A good inner block for tiles of this width. Wider ones make better products, and more work on T. */
export const innerBlock = (tile: number): number => Math.min(tile, tile >= 300 ? 48 : tile >= 96 ? 24 : 16);

/** Applies the reflectors of `t`, which start at column `from`, to the `count` columns after them. */
export function updateRight(
  ops: Primitives,
  { top, body, v }: Stack,
  from: number,
  t: View,
  count: number,
): void {
  if (count === 0) return;
  const next = from + t.cols;
  reflectBlock(
    ops,
    v,
    from,
    t,
    top.block(0, next, top.rows, count),
    body.block(0, next, body.rows, count),
    true,
  );
}

/** Factors the columns from `from` that `t` has room for, one reflector at a time, and fills `t`. */
export function factorLeaf(ops: Primitives, { top, body, v, single }: Stack, from: number, t: View): void {
  const count = t.cols;
  const pivots = top.block(from, from, single ? top.rows - from : count, count);
  if (single) return ops.factorPanel(pivots, pivots, t, true);
  const place = body.block(firstRowOf(v, from), from, rowCountOf(v, from, count), count);
  if (isFull(place)) return ops.factorPanel(pivots, place, t, false);
  // A triangle is quicker to work on with its few zeros written out.
  const mark = ops.scratch.mark();
  const panel = duplicate(ops, place);
  ops.factorPanel(pivots, panel, t, false);
  copy(ops, place, panel);
  ops.scratch.release(mark);
}

function join(ops: Primitives, { v, single }: Stack, from: number, half: number, t: View): void {
  const rest = t.cols - half;
  const corner = t.block(0, half, half, rest);
  const mark = ops.scratch.mark();
  const partial = ops.scratch.matrix(half, rest, t.plane !== 0);
  // The rows that both halves reach.
  const first = firstRowOf(v, single ? from + half : from);
  const rows = rowCountOf(v, single ? from + half : from, half);
  // In one tile, the ones of the right half meet the vectors of the left.
  if (single) copy(ops, corner, v.block(from + half, from, rest, half).adjoint());
  gemm(
    ops,
    corner,
    1,
    v.block(first, from, rows, half).adjoint(),
    v.block(first, from + half, rows, rest),
    single ? 1 : 0,
  );
  gemm(ops, partial, 1, t.block(0, 0, half, half).upper(), corner, 0);
  gemm(ops, corner, -1, partial, t.block(half, half, rest, rest).upper(), 0);
  ops.scratch.release(mark);
}

function factorBlock(ops: Primitives, stack: Stack, from: number, t: View): void {
  const count = t.cols;
  const cached = count * rowCountOf(stack.v, from, count) <= CACHED_ENTRIES;
  if (count <= (cached ? ops.leaves.panel : NARROW_LEAF)) return factorLeaf(ops, stack, from, t);
  const half = halve(count);
  const left = t.block(0, 0, half, half);
  factorBlock(ops, stack, from, left);
  updateRight(ops, stack, from, left, count - half);
  factorBlock(ops, stack, from + half, t.block(half, half, count - half, count - half));
  join(ops, stack, from, half, t);
}

/** Fills `t` with the factor of each inner block, side by side. Its height is the inner block size. */
export function factor(ops: Primitives, stack: Stack, t: View): void {
  const { top, body, single } = stack;
  const reflectors = Math.min(top.rows, top.cols);
  checkFactors(t, reflectors);
  if (!single && (top.cols !== body.cols || top.rows < top.cols)) {
    const message = `A ${top.rows} x ${top.cols} tile cannot be the pivot of a ${body.rows} x ${body.cols} one.`;
    throw new TilewiseError('SHAPE', message);
  }
  for (let from = 0; from < reflectors; from += t.rows) {
    const count = Math.min(t.rows, reflectors - from);
    const block = t.block(0, from, count, count);
    factorBlock(ops, stack, from, block);
    updateRight(ops, stack, from, block, top.cols - from - count);
  }
}
