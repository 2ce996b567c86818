// QR with column pivoting within one tile, which reveals rank. It is meant for columns of length 1 or less.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy, duplicate, zero } from '../blas/add.js';
import { gemm } from '../blas/gemm.js';
import { imag } from '../primitives/planes.js';
import type { Primitives } from '../primitives/primitives.js';
import { factorLeaf, updateRight } from './factor.js';
import { reflectBlock } from './reflect.js';
import { oneTile } from './stack.js';

/** A squared length kept by subtraction has lost half its digits when it falls by this much. */
const STALE = 2 ** -26;

function swap(ops: Primitives, a: View, j: number, k: number): void {
  const mark = ops.scratch.mark();
  const one = a.block(0, j, a.rows, 1);
  const other = a.block(0, k, a.rows, 1);
  const held = duplicate(ops, one);
  copy(ops, one, other);
  copy(ops, other, held);
  ops.scratch.release(mark);
}

/**
 * Takes `count` steps from column `from`, each on the longest remaining column, and applies them to `c` too.
 * The row `labels` is permuted with the columns. Once no column is longer than `tolerance`, the rest is zeroed.
 */
export function pivotedSteps(
  ops: Primitives,
  a: View,
  c: View,
  labels: View,
  from: number,
  count: number,
  tolerance: number,
): void {
  if (
    c.rows !== a.rows ||
    labels.rows !== 1 ||
    labels.cols !== a.cols ||
    !(Number.isInteger(from) && from >= 0)
  ) {
    throw new TilewiseError('SHAPE', `The other operands do not fit a ${a.rows} x ${a.cols} tile.`);
  }
  const end = Math.min(a.rows, a.cols, Math.ceil(from + count));
  if (!(from < end)) return;
  if (ops.pivotedSteps) return ops.pivotedSteps(a, c, labels, from, end, tolerance);
  const stack = oneTile(a);
  const t = ops.scratch.matrix(1, 1, a.plane !== 0);
  const squares = new Float64Array(a.cols);
  const measured = new Float64Array(a.cols).fill(Infinity);
  for (let j = from; j < end; j++) {
    let best = j;
    for (let k = j; k < a.cols; k++) {
      if (!(squares[k] >= STALE * measured[k])) {
        const column = a.block(j, k, a.rows - j, 1);
        gemm(ops, t, 1, column.adjoint(), column, 0);
        squares[k] = measured[k] = t.get(0, 0);
      }
      if (squares[k] > squares[best]) best = k;
    }
    if (!(Math.sqrt(squares[best]) > tolerance)) {
      // Zeros on the diagonal mark the rank.
      return zero(ops, a.block(j, j, a.rows - j, a.cols - j));
    }
    swap(ops, a, j, best);
    swap(ops, labels, j, best);
    squares[best] = squares[j];
    measured[best] = measured[j];
    factorLeaf(ops, stack, j, t);
    updateRight(ops, stack, j, t, a.cols - j - 1);
    reflectBlock(ops, stack.v, j, t, c, c, true);
    for (let k = j + 1; k < a.cols; k++) {
      squares[k] -= a.get(j, k) ** 2 + imag(a, j, k) ** 2;
    }
  }
}
