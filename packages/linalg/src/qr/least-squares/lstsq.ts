import type { View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../../call/perform.js';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { toMatrix, toRightHandSide } from '../../input/forms.js';
import { newMatrix } from '../../input/matrix.js';
import type { Operand } from '../../input/operand.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../../input/types.js';
import { loadWhole } from '../../layout/load.js';
import { asAnswer, storeAnswer } from '../../layout/store.js';
import { columnLengths } from '../../layout/whole.js';
import { NO_OPTIONS, type LeastSquaresOptions } from '../../options.js';
import { realFlops } from '../../plan/plan.js';
import { decompose, decomposeAside } from '../decomposition.js';
import { planQr, type QrPlan } from '../plan.js';
import { triangleOf } from '../triangle.js';
import { fitFactored, fitWide, inverseRoot, type Fit } from './fit.js';

export interface LeastSquares<X> {
  x: X;
  /** ‖B − A·X‖ over all the columns of B, and for each. */
  residualNorm: number;
  residualNorms: Float64Array;
  rank: number;
  /** An estimate of the reciprocal condition number, with the columns of A (rows, if it is wide) scaled to length 1. */
  rcond: number;
  /** If asked for, and if A has full rank and more rows than columns. */
  standardErrors?: X;
}

/** The plan is for A, or for Aᴴ if A is wide. */
function* fit(
  work: Workspace,
  reporter: Reporter,
  options: LeastSquaresOptions,
  a: Operand,
  plan: QrPlan,
  b: View,
): Steps<Fit> {
  if (a.rows >= a.cols) {
    const qr = yield* decompose(work, a, plan);
    return yield* fitFactored(work, reporter, options, qr, yield* triangleOf(work, qr.parts[0]), b, a);
  }
  return (
    (yield* fitWide(work, reporter, options, a, plan, b, false)) ??
    (yield* fitFactored(
      work,
      reporter,
      options,
      yield* decomposeAside(work, a, options.tile),
      undefined,
      b,
      a,
    ))
  );
}

const LSTSQ: Operation<MatrixInput, unknown, LeastSquaresOptions, LeastSquares<Untyped>> = {
  honours: ['refine', 'rankTolerance', 'standardErrors'],
  *steps(work, reporter, options, left, right) {
    const a = toMatrix('A', left);
    const b = toRightHandSide(right, a.rows);
    const plan = reporter.follow(
      planQr(work.machine, Math.max(a.rows, a.cols), Math.min(a.rows, a.cols), a.complex, options),
    );
    reporter.count(realFlops(a.complex, 4 * a.rows * a.cols * b.cols));
    work.prepareFor(plan);
    const {
      x,
      residualNorms: norms,
      rank,
      rcond,
      basis,
    } = yield* fit(work, reporter, options, a, plan, loadWhole(work, b, a.complex));
    const residualNorms = new Float64Array(norms);
    let residualNorm = norms[0] ?? 0;
    for (let j = 1; j < b.cols; j++) residualNorm = Math.hypot(residualNorm, norms[j]);
    const result = { x: storeAnswer(work, b, x), residualNorm, residualNorms, rank, rcond };
    if (!options.standardErrors || !basis || a.rows === a.cols) return result;

    const units = columnLengths(work, (yield* inverseRoot(work, basis)).transpose());
    const errors = newMatrix(a.cols, b.cols, false);
    for (let k = 0; k < errors.data.length; k++)
      errors.data[k] = units[Math.floor(k / b.cols)] * (norms[k % b.cols] / Math.sqrt(a.rows - a.cols));
    return { ...result, standardErrors: x.plane ? (errors as Untyped) : asAnswer(b, errors) };
  },
};

/** The X that minimises ‖B − A·X‖, and the shortest one where several do. */
export function lstsq<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: LeastSquaresOptions = NO_OPTIONS,
): Promise<LeastSquares<Answer<B, A>>> {
  return perform(LSTSQ, options, a, b);
}

export function lstsqSync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: LeastSquaresOptions = NO_OPTIONS,
): LeastSquares<Answer<B, A>> {
  return performSync(LSTSQ, options, a, b);
}
