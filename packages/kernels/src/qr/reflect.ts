// Applying reflectors: W = Tᴴ·(C₁ + Vᴴ·C₂), then C₁ −= W and C₂ −= V·W. For Q rather than Qᴴ, T replaces Tᴴ.
import { TilewiseError, type View } from '@tilewise/tiles';
import { add, duplicate } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import type { KernelArgs } from '../definition.js';
import type { Primitives } from '../primitives/primitives.js';
import { firstRowOf, rowCountOf } from './stack.js';

const isLike = (a: View, b: View): boolean => !a.plane === !b.plane && !a.conjugated;

/** Whether the target is too thin or small to repay products, and `reflectEach` can take the operands. */
function goesOneByOne({ leaves }: Primitives, v: View, t: View, top: View, body: View): boolean {
  const small = body.cols <= leaves.reflectedColumns || body.rows * body.cols <= leaves.reflectedEntries;
  return (
    small && v.rowStride === 1 && isLike(v, body) && isLike(t, body) && isLike(top, body) && !body.conjugated
  );
}

/** Applies the block of reflectors that starts at column `from` of V and has the factor `t`. */
export function reflectBlock(
  ops: Primitives,
  v: View,
  from: number,
  t: View,
  top: View,
  body: View,
  adjoint: boolean,
): void {
  const { cols } = top;
  const count = t.cols;
  if (cols === 0) return;
  const first = firstRowOf(v, from);
  const rows = rowCountOf(v, from, count);
  const vectors = v.block(first, from, rows, count);
  const head = top.block(from, 0, count, cols);
  const rest = body.block(first, 0, rows, cols);
  if (goesOneByOne(ops, vectors, t, head, rest)) return ops.reflectEach(vectors, t, head, rest, adjoint);
  const mark = ops.scratch.mark();
  const sums = duplicate(ops, head);
  const w = ops.scratch.matrix(count, cols, top.plane !== 0);
  gemm(ops, sums, 1, vectors.adjoint(), rest, 1);
  gemm(ops, w, 1, adjoint ? t.upper().adjoint() : t.upper(), sums, 0);
  add(ops, head, 1, head, -1, w);
  gemm(ops, rest, -1, vectors, w, 1);
  ops.scratch.release(mark);
}

export function checkFactors(t: View, reflectors: number): void {
  if (reflectors > 0 && (t.rows < 1 || t.cols < reflectors)) {
    throw new TilewiseError(
      'SHAPE',
      `A ${t.rows} x ${t.cols} tile cannot hold the factors of ${reflectors} reflectors.`,
    );
  }
}

/** UNMQR, TSMQR and TTMQR. The height of `t` is the inner block size. */
export function reflect(
  ops: Primitives,
  v: View,
  reflectors: number,
  t: View,
  top: View,
  body: View,
  { adjoint = false, triangular = false }: KernelArgs,
): void {
  checkFactors(t, reflectors);
  if (body.rows !== v.rows || top.rows < reflectors || top.cols !== body.cols || !top.plane !== !body.plane) {
    const targets = `${top.rows} x ${top.cols} and ${body.rows} x ${body.cols}`;
    throw new TilewiseError('SHAPE', `${v.rows} x ${reflectors} reflectors do not fit tiles of ${targets}.`);
  }
  if (reflectors === 0) return;
  if (goesOneByOne(ops, v, t, top, body)) {
    return ops.reflectEach(
      v.cols === reflectors ? v : v.block(0, 0, v.rows, reflectors),
      t,
      top,
      body,
      adjoint,
    );
  }
  const blocks = Math.ceil(reflectors / t.rows);
  for (let k = 0; k < blocks; k++) {
    const from = t.rows * (adjoint ? k : blocks - 1 - k);
    const count = Math.min(t.rows, reflectors - from);
    // The earlier columns of a triangle are still zero wherever this block reaches.
    const skipped = triangular && !adjoint ? Math.min(from, top.cols) : 0;
    const later = (a: View): View => a.block(0, skipped, a.rows, a.cols - skipped);
    reflectBlock(ops, v, from, t.block(0, from, count, count), later(top), later(body), adjoint);
  }
}
