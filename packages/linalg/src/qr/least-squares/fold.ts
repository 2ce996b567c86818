// Any number of rows of [A B] can give way to n + 1 that have the same fits and residuals. With A = Q·R, they are R
// beside the top of Qᴴ·B, and a row of zeros beside the lengths of the rest of Qᴴ·B.
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { Operand } from '../../input/operand.js';
import {
  columnLengths,
  columnRange,
  copy,
  copyOf,
  counting,
  inverted,
  rowRange,
  select,
  zeros,
} from '../../layout/whole.js';
import type { QrOptions } from '../../options.js';
import { decompose, discard, timesQ, wholeR, type Decomposition } from '../decomposition.js';
import { planQr } from '../plan.js';
import { triangleOf } from '../triangle.js';
import { WELL_CONDITIONED } from './fit.js';
import { decomposeGraded } from './graded.js';
import { gradingOf, isUneven } from './grading.js';

export interface Stack {
  /** The rows of [A B], of which A has `cols` columns. */
  rows: View;
  cols: number;
  /** Rows of A as they were given, to judge by whether their sizes differ widely. None if that is known. */
  sample: View | undefined;
}

function* condensed(work: Workspace, qr: Decomposition, r: View, b: View): Steps<View> {
  const n = qr.cols;
  yield* timesQ(work, qr, b, true);
  const rows = zeros(work, n + 1, n + b.cols, b.plane !== 0);
  copy(work, rows.block(0, 0, n, n), r);
  copy(work, rows.block(0, n, n, b.cols), rowRange(b, 0, n));
  columnLengths(work, rowRange(b, n, b.rows)).forEach((length, j) => rows.set(n, n + j, length));
  return rows;
}

/** The stack has more than n rows. Those of very different sizes are sorted and factored again, as `lstsq` does. */
export function* fold(
  work: Workspace,
  reporter: Reporter,
  options: QrOptions,
  { rows, cols, sample }: Stack,
): Steps<{ rows: View; uneven: boolean }> {
  const [a, b] = [Operand.of('A', columnRange(rows, 0, cols)), columnRange(rows, cols, rows.cols)];
  const qr = yield* decompose(
    work,
    a,
    reporter.follow(planQr(work.machine, a.rows, cols, a.complex, options)),
  );
  const { rcond, lengths } = yield* triangleOf(work, qr.parts[0]);
  const isDoubtful = rcond < WELL_CONDITIONED || isUneven(lengths);
  const uneven = !sample || (isDoubtful && gradingOf(work, Operand.of('A', sample), lengths) !== undefined);
  const grading = uneven ? gradingOf(work, a, lengths) : undefined;
  if (!grading) return { rows: yield* condensed(work, qr, wholeR(work, qr), copyOf(work, b)), uneven };

  discard(work, qr);
  const graded = yield* decomposeGraded(work, a.view!, grading, counting(cols), options.tile);
  const r = select(work, wholeR(work, graded.qr), undefined, inverted(graded.cols));
  return { rows: yield* condensed(work, graded.qr, r, select(work, b, graded.rows)), uneven };
}
