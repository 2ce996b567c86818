// Square systems: by Cholesky where the matrix is positive definite, and otherwise by LU or QR.
import { TilewiseError, type View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { invert } from '../cholesky/invert.js';
import { planCholesky } from '../cholesky/plan.js';
import * as cholesky from '../cholesky/solve.js';
import { areAlike } from '../condition/balance.js';
import { checkCondition, isSurelySound, reciprocalCondition, scaled, setProbe } from '../condition/check.js';
import type { Operator } from '../condition/estimate.js';
import { refineSquare } from '../condition/refine.js';
import { toRightHandSide, toSquare } from '../input/forms.js';
import type { Operand } from '../input/operand.js';
import type { Answer, Columns, MatrixInput, Result, Untyped } from '../input/types.js';
import { blocksOf } from '../layout/blocks.js';
import { load, loadHermitian, loadWhole, type Hermitian } from '../layout/load.js';
import { completed, store, storeAnswer } from '../layout/store.js';
import { columnRange, copyOf, scaleColumns, scaleRows } from '../layout/whole.js';
import { NO_OPTIONS, type InverseOptions, type SolveOptions } from '../options.js';
import { realFlops, type Plan } from '../plan/plan.js';
import { factorGeneral } from './general.js';
import { polish } from './polish.js';

/** Ignoring more asymmetry than this would show in the residual. */
const ROUNDING = 4 * Number.EPSILON;

/** Far more asymmetry than that, beside the diagonal. */
const PLAIN_ASYMMETRY = 1e-8;

/** Most general matrices show it in their first row, which saves tiling them twice. */
function mayBeHermitian(
  { view: a }: Operand,
  { triangle, method = 'auto' }: SolveOptions,
  reporter: Reporter,
): boolean {
  if (method !== 'auto') return method === 'cholesky';
  for (let j = 1; a && !triangle && j < a.cols; j++) {
    if (
      Math.abs(a.get(0, j) - a.get(j, 0)) >
      PLAIN_ASYMMETRY * (Math.abs(a.get(0, 0)) + Math.abs(a.get(j, j)))
    ) {
      reporter.explain('Not by Cholesky, since the matrix is not symmetric.');
      return false;
    }
  }
  return true;
}

/** Passes on any error but one that says that Cholesky does not apply. */
function giveUpCholesky(error: unknown, reporter: Reporter, { signal, method }: SolveOptions): void {
  const unsuitable =
    error instanceof TilewiseError &&
    (error.code === 'NOT_SYMMETRIC' || error.code === 'NOT_POSITIVE_DEFINITE');
  if (!unsuitable || method === 'cholesky' || signal?.aborted) throw error;
  reporter.explain(`Not by Cholesky, since the matrix is ${error.message.replace(/\. If .*/, '.')}`);
}

/** The square roots of the diagonal may differ so many times before less asymmetry than `ROUNDING` is allowed. */
const LIKE_ROOTS = 16;

/** Asymmetry is measured against √(aᵢᵢ·aⱼⱼ). Beside a huge aᵢᵢ that would hide a gap that decides equation j. */
function toleranceFor({ view: a }: Operand, { method, triangle }: SolveOptions): number {
  if (!a || triangle || method === 'cholesky') return ROUNDING;
  let least = Infinity;
  let most = 0;
  for (let k = 0; k < a.rows; k++) {
    least = Math.min(least, Math.abs(a.get(k, k)));
    most = Math.max(most, Math.abs(a.get(k, k)));
  }
  const allowed = LIKE_ROOTS * Math.sqrt(least / most);
  return allowed < 1 ? ROUNDING * allowed : ROUNDING;
}

const tiled = (work: Workspace, a: Operand, { tile }: Plan, options: SolveOptions): Hermitian =>
  loadHermitian(work, a, {
    tile,
    triangle: options.triangle,
    tolerance: toleranceFor(a, options),
    lasting: false,
  });

/** If the roots of the diagonal differ by more, small equations may be lost among large ones, so X is checked. */
const WIDE_ROOTS = 1e4;

/** Solves for X in place, and judges the condition by its last column, which is spare. */
function* solveDefinite(
  work: Workspace,
  reporter: Reporter,
  options: SolveOptions,
  a: Operand,
  plan: Plan,
  x: View,
): Steps<Operator> {
  const { tiles, norm, roots } = tiled(work, a, plan, options);
  const answer = columnRange(x, 0, x.cols - 1);
  const b = areAlike(roots, WIDE_ROOTS) ? undefined : copyOf(work, answer);
  yield* cholesky.factorize(work, tiles, plan, options);
  const inverse = cholesky.inverseOf(work, tiles);
  setProbe(x, norm);
  yield* inverse.apply(x, false);
  if (!isSurelySound(x, norm))
    yield* checkCondition(
      work,
      reporter,
      yield* reciprocalCondition(work, norm, inverse),
      scaled(inverse, roots, roots),
    );
  if (b) {
    const { rowStarts, colStarts, complex } = tiles;
    const whole = work.memory.tiles({ rowStarts, colStarts, complex, keep: undefined, lasting: false });
    load(work, completed(work, a, options.triangle, plan.tile), whole);
    yield* polish(work, reporter, whole, inverse, b, answer);
    work.memory.discard(whole);
  }
  return inverse;
}

/** Solves for X in place. */
function* solveGeneral(
  work: Workspace,
  reporter: Reporter,
  options: SolveOptions,
  a: Operand,
  x: View,
): Steps<Operator> {
  const { inverse, scales, copy } = yield* factorGeneral(work, reporter, options, a, 'solve');
  const b = copyOf(work, scaleRows(x, scales ?? 1));
  yield* inverse.apply(x, false);
  yield* polish(work, reporter, copy!, inverse, b, x);
  work.memory.discard(copy!);
  return scales ? scaled(inverse, scales, 1) : inverse;
}

const SOLVE: Operation<MatrixInput, unknown, SolveOptions, Untyped> = {
  honours: ['triangle', 'refine', 'method', 'order', 'barriers'],
  *steps(work, reporter, options, left, right) {
    const a = toSquare('A', left);
    const b = toRightHandSide(right, a.rows);
    const plan = reporter.follow(planCholesky(work.machine, a.rows, a.complex, false, options.tile));
    work.prepareFor(plan);
    const probed = loadWhole(work, b, a.complex, 1);
    const x = columnRange(probed, 0, b.cols);
    const given = options.refine ? copyOf(work, x) : undefined;

    let inverse: Operator | undefined;
    try {
      if (mayBeHermitian(a, options, reporter))
        inverse = yield* solveDefinite(work, reporter, options, a, plan, probed);
    } catch (error) {
      giveUpCholesky(error, reporter, options);
      work.memory.discardAllBut(x, given);
    }
    inverse ??= yield* solveGeneral(
      work,
      reporter,
      options,
      completed(work, a, options.triangle, plan.tile),
      x,
    );
    reporter.count(realFlops(a.complex, 2 * a.rows * a.rows * b.cols));
    if (!given) return storeAnswer(work, b, x);
    return storeAnswer(
      work,
      b,
      yield* refineSquare(work, reporter, completed(work, a, options.triangle, plan.tile), given, inverse),
    );
  },
};

const INVERSE: Operation<MatrixInput, void, InverseOptions, Untyped> = {
  honours: ['triangle', 'into', 'method'],
  *steps(work, reporter, options, input) {
    const a = toSquare('A', input);
    const plan = reporter.follow(planCholesky(work.machine, a.rows, a.complex, true, options.tile));
    work.prepareFor(plan);
    try {
      if (mayBeHermitian(a, options, reporter))
        return (yield* invert(
          work,
          reporter,
          options,
          tiled(work, a, plan, options),
          plan,
          false,
        )) as Untyped;
    } catch (error) {
      giveUpCholesky(error, reporter, options);
      work.memory.discardAllBut();
    }
    const general = yield* factorGeneral(
      work,
      reporter,
      options,
      completed(work, a, options.triangle, plan.tile),
      'invert',
    );
    const x = yield* general.invert();
    const { scales } = general;
    // The inverse of D·A, times D.
    for (const { tile, col } of scales ? blocksOf(x, 'general') : [])
      scaleColumns(tile, (j) => scales![col + j]);
    return store(work, x, { into: options.into }).matrix as Untyped;
  },
};

/** X, where A·X = B. */
export function solve<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: SolveOptions = NO_OPTIONS,
): Promise<Answer<B, A>> {
  return perform(SOLVE, options, a, b);
}

export function solveSync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: SolveOptions = NO_OPTIONS,
): Answer<B, A> {
  return performSync(SOLVE, options, a, b);
}

/** A⁻¹. */
export function inverse<A extends MatrixInput>(
  a: A,
  options: InverseOptions = NO_OPTIONS,
): Promise<Result<A>> {
  return perform(INVERSE, options, a, undefined);
}

export function inverseSync<A extends MatrixInput>(a: A, options: InverseOptions = NO_OPTIONS): Result<A> {
  return performSync(INVERSE, options, a, undefined);
}
