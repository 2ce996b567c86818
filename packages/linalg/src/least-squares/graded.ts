// Householder QR keeps the digits of every row, however small beside the others, if the largest rows come first
// and no step leaves a column far longer than its pivot (Cox and Higham, 1998).
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { select, zeros } from '../dense.js';
import { decompose, discard, storeR, type Decomposition } from '../qr/decomposition.js';
import type { Grading } from './grading.js';
import { pivot } from './pivot.js';

/** How much longer than the pivot a later column may be. The rounding error grows by as much. */
const SLACK = 32;

/** Each round finds the order of the columns down to a further 16 digits of the rows' sizes. */
const MOST_ROUNDS = 6;

/** The factors of a matrix whose rows and columns were taken in these orders. */
export interface Graded {
  qr: Decomposition;
  rows: Int32Array;
  cols: Int32Array;
}

function isWellOrdered({ cols, data, imag }: DenseMatrix, units: Float64Array): boolean {
  for (let j = 1; j < cols; j++) {
    for (let k = j, below = 0; k >= 0; k--) {
      const at = k * cols + j;
      below = Math.max(below, (Math.abs(data[at]) + (imag ? Math.abs(imag[at]) : 0)) / units[j]);
      if (below > (SLACK * Math.abs(data[k * (cols + 1)])) / units[k]) return false;
    }
  }
  return true;
}

/** Factors the columns `cols` of A, which are independent. */
export function* decomposeGraded(
  call: Call,
  a: DenseMatrix,
  { sizes, units }: Grading,
  cols: Int32Array,
): Steps<Graded> {
  const rows = Int32Array.from(sizes.keys()).sort((i, k) => sizes[k] - sizes[i] || i - k);
  for (let round = 1; ; round++) {
    const qr = yield* decompose(call, { name: 'A', ...select(a, rows, cols) });
    const [r, scales] = [storeR(call, qr), Float64Array.from(cols, (j) => units[j])];
    if (round === MOST_ROUNDS || isWellOrdered(r, scales)) return { qr, rows, cols };
    discard(call, qr);
    const { order } = yield* pivot(call, r, scales, zeros(r.rows, 0), 0);
    cols = Int32Array.from(order, (k) => cols[k]);
  }
}
