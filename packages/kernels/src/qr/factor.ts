// GEQRT, TSQRT and TTQRT. Each inner block is factored by halves, so that nearly all of its work is matrix
// products: the left half updates the right, and then T₁₂ = −T₁₁·(U₁ᴴ·U₂)·T₂₂ joins their factors.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import { halve } from '../blas/halve.js';
import type { Primitives } from '../primitives/primitives.js';
import { factorLeaf } from './leaf.js';
import { checkFactors, reflectBlock } from './reflect.js';
import { rowsOf, type Stack } from './stack.js';

const LEAF = 8;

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
  const columns = (a: View): View => a.block(0, from + t.cols, a.rows, count);
  reflectBlock(ops, v, from, t, columns(top), columns(body), true);
}

function join(ops: Primitives, { v, single }: Stack, from: number, half: number, t: View): void {
  const rest = t.cols - half;
  const corner = t.block(0, half, half, rest);
  const partial = ops.scratch.matrix(half, rest, t.plane !== 0);
  // The rows that both halves reach.
  const [first, rows] = rowsOf(v, single ? from + half : from, half);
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
}

function factorPanel(ops: Primitives, stack: Stack, from: number, t: View): void {
  const count = t.cols;
  if (count <= LEAF) return factorLeaf(ops, stack, from, t);
  const half = halve(count);
  const left = t.block(0, 0, half, half);
  factorPanel(ops, stack, from, left);
  updateRight(ops, stack, from, left, count - half);
  factorPanel(ops, stack, from + half, t.block(half, half, count - half, count - half));
  ops.scratch.scope(() => join(ops, stack, from, half, t));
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
    factorPanel(ops, stack, from, block);
    updateRight(ops, stack, from, block, top.cols - from - count);
  }
}
