// B = alpha B T⁻¹. A solve from the left is the same on the transposes.
import { TilewiseError, type View } from '@tilewise/tiles';
import { put, sign } from '../primitives/planes.js';
import type { Primitives } from '../primitives/primitives.js';
import { copy, diagonal, duplicate } from './add.js';
import { gemm } from './gemm.js';
import { halve } from './halve.js';

function copyOfTriangle(ops: Primitives, t: View): View {
  const twin = ops.scratch.matrix(t.rows, t.cols, t.plane !== 0);
  // A copy is quickest if it keeps the direction of the lines.
  const alike = t.rowStride === 1 ? twin : twin.transpose();
  return t.firstDiagonal >= 0 ? alike.upper() : alike.lower();
}

export function withUnitDiagonal(ops: Primitives, t: View): View {
  const twin = copyOfTriangle(ops, t);
  copy(ops, twin, t);
  for (let k = 0; k < t.rows; k++) put(twin, k, k, 1, 0);
  return twin;
}

/** The primitive needs a real diagonal. So if T has another, both T and B get each column turned until it is. */
function withRealDiagonal(ops: Primitives, b: View, t: View): View {
  const imaginary = diagonal(ops, t.part(true));
  let isReal = true;
  for (let k = 0; k < t.rows; k++) isReal &&= !(Math.abs(imaginary.get(k, 0)) > 0);
  if (isReal) return t;
  const real = diagonal(ops, t);
  const turns = ops.scratch.matrix(t.rows, t.rows, true).lower().upper();
  for (let k = 0; k < t.rows; k++) {
    const size = Math.hypot(real.get(k, 0), imaginary.get(k, 0));
    put(turns, k, k, size ? real.get(k, 0) / size : 1, size ? (-sign(t) * imaginary.get(k, 0)) / size : 0);
  }
  const turned = copyOfTriangle(ops, t);
  gemm(ops, turned, 1, t, turns, 0);
  for (let k = 0; k < t.rows; k++) put(turned, k, k, turned.get(k, k), 0);
  gemm(ops, b, 1, duplicate(ops, b), turns, 0);
  return turned;
}

function solveLeaf(ops: Primitives, b: View, alpha: number, t: View, unit: boolean): void {
  if (!unit && !t.plane) return ops.solve(b, alpha, t);
  const mark = ops.scratch.mark();
  ops.solve(b, alpha, unit ? withUnitDiagonal(ops, t) : withRealDiagonal(ops, b, t));
  ops.scratch.release(mark);
}

function solveRight(ops: Primitives, b: View, alpha: number, t: View, upper: boolean, unit: boolean): void {
  const n = t.rows;
  if (n <= (t.plane ? ops.leaves.complexSolve : ops.leaves.solve)) return solveLeaf(ops, b, alpha, t, unit);
  const half = halve(n);
  // The columns that depend on no others come first.
  const early = upper ? 0 : half;
  const late = upper ? half : 0;
  const earlyCount = upper ? half : n - half;
  const lateCount = n - earlyCount;
  const known = b.block(0, early, b.rows, earlyCount);
  const rest = b.block(0, late, b.rows, lateCount);
  solveRight(ops, known, alpha, t.block(early, early, earlyCount, earlyCount), upper, unit);
  gemm(ops, rest, -1, known, t.block(early, late, earlyCount, lateCount), alpha);
  solveRight(ops, rest, 1, t.block(late, late, lateCount, lateCount), upper, unit);
}

/** `t` is `lower()` or `upper()`. With `unit`, its diagonal counts as ones. */
export function trsm(
  ops: Primitives,
  side: 'left' | 'right',
  b: View,
  alpha: number,
  t: View,
  unit = false,
): void {
  if (side === 'left') return trsm(ops, 'right', b.transpose(), alpha, t.transpose(), unit);
  if (t.rows !== b.cols || t.cols !== b.cols) {
    throw new TilewiseError('SHAPE', `A ${t.rows} x ${t.cols} triangle cannot solve for ${b.cols} unknowns.`);
  }
  solveRight(ops, b, alpha, t, t.firstDiagonal >= 0, unit);
}
