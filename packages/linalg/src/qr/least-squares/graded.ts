// Householder QR keeps the digits of every row, however small beside the others, if the largest rows come first
// and no step leaves a column far longer than its pivot (Cox and Higham, 1998).
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { Operand } from '../../input/operand.js';
import { columnRange, largestFirst, select } from '../../layout/whole.js';
import { decomposeAside, discard, wholeR, type Decomposition } from '../decomposition.js';
import type { Grading } from './grading.js';
import { pivot } from './pivot.js';

/** How much longer than the pivot a later column may be. The rounding error grows by as much. */
const SLACK = 32;

/** Each round finds the order of the columns down to a further 16 digits of the rows' sizes. */
const MOST_ROUNDS = 6;

/** The factors of a matrix whose rows and columns were taken in these orders. */
export interface Graded {
  qr: Decomposition;
  sorted: Operand;
  rows: Int32Array;
  cols: Int32Array;
}

function isWellOrdered(r: View, units: Float64Array): boolean {
  const { data } = r.store;
  const limits = units.map((unit, k) => (SLACK * Math.abs(r.get(k, k))) / unit);
  for (let j = 1; j < r.cols; j++) {
    for (let k = j, at = r.index(j, j), below = 0; k >= 0; k--, at--) {
      const size = Math.abs(data[at]) + (r.plane ? Math.abs(data[at + r.plane]) : 0);
      if (size > below) below = size;
      if (below > limits[k] * units[j]) return false;
    }
  }
  return true;
}

/** Factors the columns `cols` of A, which are independent. `tile` is the caller's. */
export function* decomposeGraded(
  work: Workspace,
  a: View,
  { sizes, units }: Grading,
  cols: Int32Array,
  tile: number | undefined,
): Steps<Graded> {
  const rows = largestFirst(sizes);
  for (let round = 1; ; round++) {
    const sorted = Operand.of('A', select(work, a, rows, cols));
    const qr = yield* decomposeAside(work, sorted, tile);
    const [r, scales] = [wholeR(work, qr), new Float64Array(cols).map((j) => units[j])];
    if (round === MOST_ROUNDS || isWellOrdered(r, scales)) return { qr, sorted, rows, cols };
    discard(work, qr);
    work.memory.discard(sorted.view!);
    const [before, { order }] = [cols, yield* pivot(work, r, scales, columnRange(r, 0, 0), 0)];
    cols = order.map((k) => before[k]);
  }
}
