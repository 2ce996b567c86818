// A block reflector H = I − U·T·Uᴴ on both sides of a Hermitian M, of which the lower triangle is stored.
// With X = M·U·T and W = X − ½·U·(Tᴴ·Uᴴ·X), the result is Hᴴ·M·H = M − U·Wᴴ − W·Uᴴ.
import type { View } from '@tilewise/tiles';
import { add, copy, duplicate, zero } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import type { Primitives } from '../primitives/primitives.js';
import { reflectBlock } from '../qr/reflect.js';

const like = (ops: Primitives, a: View): View => ops.scratch.matrix(a.rows, a.cols, a.plane !== 0);

function makeDiagonalReal(ops: Primitives, m: View): void {
  if (m.plane) zero(ops, m.part(true).lower().upper());
}

/** Y = M·V + beta·Y. */
function timesHermitian(ops: Primitives, y: View, m: View, v: View, beta: number): void {
  makeDiagonalReal(ops, m);
  gemm(ops, y, 1, m.lower(), v, beta);
  gemm(ops, y, 1, m.lower(-1).adjoint(), v, 1);
}

function timesFactor(ops: Primitives, y: View, t: View): View {
  const x = like(ops, y);
  gemm(ops, x, 1, y, t.upper(), 0);
  return x;
}

/** M −= V·Wᴴ + W·Vᴴ. */
function subtractBoth(ops: Primitives, m: View, v: View, w: View): void {
  gemm(ops, m.lower(), -1, v, w.adjoint(), 1);
  gemm(ops, m.lower(), -1, w, v.adjoint(), 1);
  makeDiagonalReal(ops, m);
}

/** For a GEQRT, whose U is V with ones on its diagonal. */
export function reflectDiagonal(ops: Primitives, v: View, t: View, m: View): void {
  const u = duplicate(ops, v.lower(-1));
  for (let j = 0; j < u.cols; j++) u.set(j, j, 1);
  const [y, inner] = [like(ops, u), like(ops, t)];
  timesHermitian(ops, y, m, u, 0);
  const w = timesFactor(ops, y, t);
  // Uᴴ·X = Uᴴ·M·U·T, so its adjoint times T is the Hermitian Tᴴ·Uᴴ·X.
  gemm(ops, inner, 1, w.adjoint(), u, 0);
  gemm(ops, w, -0.5, u, timesFactor(ops, inner, t), 1);
  subtractBoth(ops, m, u, w);
}

/** For an elimination, whose U is the identity above V, on M = [head, sideᴴ; side, body]. */
function reflectPair(ops: Primitives, v: View, t: View, head: View, side: View, body: View): void {
  makeDiagonalReal(ops, head);
  const upper = like(ops, head);
  add(ops, upper, 1, head.lower(), 1, head.lower(-1).adjoint());
  gemm(ops, upper, 1, side.adjoint(), v, 1);
  const lower = duplicate(ops, side);
  timesHermitian(ops, lower, body, v, 1);
  const [wHead, wBody] = [timesFactor(ops, upper, t), timesFactor(ops, lower, t)];
  copy(ops, upper, wHead.adjoint());
  gemm(ops, upper, 1, wBody.adjoint(), v, 1);
  const inner = timesFactor(ops, upper, t);
  add(ops, wHead, 1, wHead, -0.5, inner);
  gemm(ops, wBody, -0.5, v, inner, 1);

  add(ops, upper, 1, wHead, 1, wHead.adjoint());
  add(ops, head.lower(), 1, head.lower(), -1, upper);
  makeDiagonalReal(ops, head);
  add(ops, side, 1, side, -1, wBody);
  gemm(ops, side, -1, v, wHead.adjoint(), 1);
  subtractBoth(ops, body, v, wBody);
}

/**
 * An elimination on two diagonal tiles and the tile between them. It mixes the first rows of the `pivot` tile with
 * those of `last` that V has, so the other rows and columns get it from one side only.
 */
export function reflectCorner(
  ops: Primitives,
  v: View,
  t: View,
  pivot: View,
  between: View,
  last: View,
): void {
  const { rows, cols: width } = v;
  const [beside, below] = [between.cols - width, between.rows - rows];
  const head = pivot.block(0, 0, width, width);
  reflectPair(ops, v, t, head, between.block(0, 0, rows, width), last.block(0, 0, rows, rows));
  const underHead = pivot.block(width, 0, beside, width).adjoint();
  reflectBlock(ops, v, 0, t, underHead, between.block(0, width, rows, beside), true);
  const underSide = between.block(rows, 0, below, width).adjoint();
  reflectBlock(ops, v, 0, t, underSide, last.block(rows, 0, below, rows).adjoint(), true);
}
