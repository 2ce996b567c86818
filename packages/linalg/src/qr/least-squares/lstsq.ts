import { TilewiseError, type View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../../call/perform.js';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { toMatrix, toRightHandSide } from '../../input/forms.js';
import { newMatrix, type Matrix } from '../../input/matrix.js';
import { Operand } from '../../input/operand.js';
import { Tiles } from '../../input/tiles.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../../input/types.js';
import { loadWhole } from '../../layout/load.js';
import { asAnswer, store, storeAnswer } from '../../layout/store.js';
import { columnLengths, scaleRows } from '../../layout/whole.js';
import { NO_OPTIONS, type LeastSquaresOptions } from '../../options.js';
import { realFlops } from '../../plan/plan.js';
import { decompose, decomposeAside } from '../decomposition.js';
import { planQr, type QrPlan } from '../plan.js';
import { triangleOf } from '../triangle.js';
import { fitFactored, fitWide, inverseRoot, type Fit } from './fit.js';
import { rootsOf, weigh, withRidge } from './weights.js';

export interface LeastSquares<X> {
  x: X;
  /** ‖B − A·X‖ over all the columns of B, and for each. Weights count in it, and a ridge does not. */
  residualNorm: number;
  residualNorms: Float64Array;
  rank: number;
  /** An estimate of the reciprocal condition number, with the columns of A (rows, if it is wide) scaled to length 1. */
  rcond: number;
  /** If asked for, and if A has full rank and more rows than columns. */
  standardErrors?: X;
  /** Likewise. */
  covariance?: Matrix;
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

/** The standard errors and the covariance, if they are wanted. The residuals have so many degrees of freedom. */
function* spreadOf(
  work: Workspace,
  options: LeastSquaresOptions,
  b: Operand,
  { x, residualNorms, basis }: Fit,
  freedom: number,
): Steps<Pick<LeastSquares<Untyped>, 'standardErrors' | 'covariance'>> {
  const root = yield* inverseRoot(work, basis!);
  const spread: Pick<LeastSquares<Untyped>, 'standardErrors' | 'covariance'> = {};
  if (options.standardErrors) {
    const units = columnLengths(work, root.transpose());
    const errors = newMatrix(x.rows, b.cols, false);
    for (let k = 0; k < errors.data.length; k++)
      errors.data[k] = units[Math.floor(k / b.cols)] * (residualNorms[k % b.cols] / Math.sqrt(freedom));
    spread.standardErrors = x.plane ? (errors as Untyped) : asAnswer(b, errors);
  }
  if (options.covariance) {
    const product = work.memory.matrix(x.rows, x.rows, root.plane !== 0);
    work.kernels.run('syrk', [scaleRows(root, residualNorms[0] / Math.sqrt(freedom)), product], {
      overwrite: true,
    });
    spread.covariance = store(work, Tiles.over(product, [0, x.rows], [0, x.rows]), {
      form: 'hermitian',
    }).matrix;
  }
  return spread;
}

/** The whole answer for A and for B, which `right` holds. Their rows stand for so many observations. */
export function* leastSquares(
  work: Workspace,
  reporter: Reporter,
  options: LeastSquaresOptions,
  a: Operand,
  b: Operand,
  right: View,
  observations: number,
): Steps<LeastSquares<Untyped>> {
  if (options.covariance && b.cols !== 1)
    throw new TilewiseError('OPTION', `covariance needs one right-hand side, but B has ${b.cols}.`);
  const ridged = withRidge(work, a, right, options.ridge);
  const { rows, cols } = ridged?.a ?? a;
  const plan = reporter.follow(
    planQr(work.machine, Math.max(rows, cols), Math.min(rows, cols), a.complex, options),
  );
  reporter.count(realFlops(a.complex, 4 * rows * cols * b.cols));
  work.prepareFor(plan);
  const found = yield* fit(work, reporter, options, ridged?.a ?? a, plan, ridged?.b ?? right);
  const { x, residualNorms: norms, rank, rcond, basis } = ridged?.restore(found) ?? found;
  const residualNorms = new Float64Array(norms);
  let residualNorm = norms[0] ?? 0;
  for (let j = 1; j < b.cols; j++) residualNorm = Math.hypot(residualNorm, norms[j]);
  const result = { x: storeAnswer(work, b, x), residualNorm, residualNorms, rank, rcond };
  if (!options.standardErrors && !options.covariance) return result;
  if (ridged)
    reporter.warn('a fit with a ridge is biased on purpose, so it has no standard errors or covariance.');
  if (!basis || observations <= a.cols) return result;
  return { ...result, ...(yield* spreadOf(work, options, b, found, observations - a.cols)) };
}

const LSTSQ: Operation<MatrixInput, unknown, LeastSquaresOptions, LeastSquares<Untyped>> = {
  honours: ['refine', 'rankTolerance', 'standardErrors', 'covariance', 'weights', 'ridge'],
  steps(work, reporter, options, left, right) {
    const a = toMatrix('A', left);
    const b = toRightHandSide(right, a.rows);
    const whole = loadWhole(work, b, a.complex);
    if (!options.weights) return leastSquares(work, reporter, options, a, b, whole, a.rows);
    const roots = rootsOf(work, 'weights', options.weights, a.rows, 'row');
    const weighted = Operand.of('A', weigh(work, loadWhole(work, a, false), roots));
    return leastSquares(work, reporter, options, weighted, b, weigh(work, whole, roots), weighted.rows);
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
