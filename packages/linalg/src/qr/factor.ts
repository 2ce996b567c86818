import type { View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import { finished, type Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { checkRightHandSide, toColumns, toMatrix, toRightHandSide } from '../input/forms.js';
import type { Matrix } from '../input/matrix.js';
import { Operand } from '../input/operand.js';
import type { Answer, Columns, MatrixInput, Unstated, Untyped } from '../input/types.js';
import { inBlocks } from '../layout/blocks.js';
import { sweepCost } from '../layout/columns.js';
import { load, loadWhole } from '../layout/load.js';
import { store, storeAnswer } from '../layout/store.js';
import { copyOf, padded } from '../layout/whole.js';
import {
  inherit,
  inheritance,
  NO_OPTIONS,
  type ApplyOptions,
  type FormOptions,
  type LeastSquaresOptions,
  type Options,
  type QrOptions,
} from '../options.js';
import { continued, realFlops } from '../plan/plan.js';
import {
  factorize,
  prepare,
  sweepOf,
  timesIdentity,
  timesQ,
  wholeR,
  type Decomposition,
} from './decomposition.js';
import { fitFactored, fitWide } from './least-squares/fit.js';
import { isUneven } from './least-squares/grading.js';
import { planAside, planQr } from './plan.js';
import { triangleOf, type Triangle } from './triangle.js';

interface Factored {
  qr: Decomposition;
  /** Whether the rows of A differ so much in size that Q and R may have lost the digits of the small ones. */
  uneven: boolean;
  /** A itself in that case, unless it was spread over ranks. */
  original: Operand | undefined;
  /** Known from the first solve on. */
  triangle: Triangle | undefined;
}

/** Reports a product of Q with so many columns, and takes memory to suit. */
function planProduct(work: Workspace, reporter: Reporter, qr: Decomposition, columns: number): void {
  const sweep = sweepOf(qr);
  reporter.follow(continued(qr.plan, realFlops(qr.complex, 2 * columns * sweep.entries)));
  work.prepareFor(sweepCost(work.machine, sweep, columns));
}

const R: Operation<Factored, void, Options, Matrix> = {
  honours: ['into'],
  steps(work, reporter, { into }, { qr }) {
    reporter.follow(continued(qr.plan, 0));
    return finished(
      store(work, qr.parts[0], { form: 'upper', rows: Math.min(qr.rows, qr.cols), into }).matrix,
    );
  },
};

const Q: Operation<Factored, void, FormOptions, Matrix> = {
  honours: ['into', 'full'],
  *steps(work, reporter, { full, into }, { qr }) {
    const columns = full ? qr.rows : Math.min(qr.rows, qr.cols);
    planProduct(work, reporter, qr, columns);
    return store(work, yield* timesIdentity(work, qr, columns, false), { into }).matrix;
  },
};

const APPLY: Operation<Factored, unknown, ApplyOptions, Untyped> = {
  honours: ['adjoint'],
  *steps(work, reporter, { adjoint = false }, { qr }, input) {
    const b = toColumns('B', input);
    const economy = !adjoint && qr.cols < qr.rows && b.rows === qr.cols;
    if (!economy) checkRightHandSide(b, qr.rows);
    planProduct(work, reporter, qr, b.cols);
    const given = loadWhole(work, b, qr.complex);
    const x = economy ? padded(work, given, qr.rows) : given;
    yield* timesQ(work, qr, x, adjoint);
    return storeAnswer(work, b, x);
  },
};

/** A wide R of full rank needs no pivoting, which is slower than a second tile QR. Gives nothing for any other. */
function* solveByRows(
  work: Workspace,
  reporter: Reporter,
  options: LeastSquaresOptions,
  qr: Decomposition,
  b: View,
): Steps<View | undefined> {
  const c = copyOf(work, b);
  yield* timesQ(work, qr, c, true);
  const plan = planAside(work.machine, qr.cols, qr.rows, qr.complex, options.tile);
  return (yield* fitWide(work, reporter, options, Operand.of('R', wholeR(work, qr)), plan, c, true))?.x;
}

const SOLVE: Operation<Factored, unknown, LeastSquaresOptions, Untyped> = {
  honours: ['rankTolerance'],
  *steps(work, reporter, { rankTolerance, tile }, factor, input) {
    const { qr, uneven, original } = factor;
    const given = toRightHandSide(input, qr.rows);
    planProduct(work, reporter, qr, given.cols);
    const b = loadWhole(work, given, qr.complex);
    if (uneven && !original)
      reporter.warn('the rows of A differ widely in size, so the answer may lose digits. lstsq keeps them.');
    const options = { rankTolerance, tile };
    if (qr.rows >= qr.cols) factor.triangle ??= yield* triangleOf(work, qr.parts[0]);
    const x = qr.rows < qr.cols && !original ? yield* solveByRows(work, reporter, options, qr, b) : undefined;
    return storeAnswer(
      work,
      given,
      x ?? (yield* fitFactored(work, reporter, options, qr, factor.triangle, b, original)).x,
    );
  },
};

/** A = Q·R. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class QrFactor<A = Unstated> {
  readonly #factor: Factored;
  readonly #defaults: Options;

  /** @internal */
  constructor(factor: Factored, defaults: Options) {
    this.#factor = factor;
    this.#defaults = defaults;
  }

  /** R: min(m, n) x n, with zeros below its diagonal. */
  r(options?: Options): Promise<Matrix> {
    return perform(R, inherit(this.#defaults, options), this.#factor, undefined);
  }

  rSync(options?: Options): Matrix {
    return performSync(R, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** Q: m x min(m, n), or m x m if `full`. */
  q(options?: FormOptions): Promise<Matrix> {
    return perform(Q, inherit(this.#defaults, options), this.#factor, undefined);
  }

  qSync(options?: FormOptions): Matrix {
    return performSync(Q, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** Q·B or Qᴴ·B for the full Q, without forming it. For Q·B, a B of min(m, n) rows means the economy Q. */
  applyQ<B extends Columns>(b: B, options?: ApplyOptions): Promise<Answer<B, A>> {
    return perform(APPLY, inherit(this.#defaults, options), this.#factor, b);
  }

  applyQSync<B extends Columns>(b: B, options?: ApplyOptions): Answer<B, A> {
    return performSync(APPLY, inherit(this.#defaults, options), this.#factor, b);
  }

  /** The `x` that `lstsq` would give. */
  solve<B extends Columns>(b: B, options?: LeastSquaresOptions): Promise<Answer<B, A>> {
    return perform(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }

  solveSync<B extends Columns>(b: B, options?: LeastSquaresOptions): Answer<B, A> {
    return performSync(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }
}

function lastingCopy(work: Workspace, a: Operand): Operand {
  const whole = work.memory.matrix(a.rows, a.cols, a.complex, true);
  load(work, a, inBlocks(whole));
  return Operand.of(a.name, whole);
}

const QR: Operation<MatrixInput, void, QrOptions, Untyped> = {
  honours: [],
  *steps(work, reporter, options, input) {
    const a = toMatrix('A', input);
    const plan = reporter.follow(planQr(work.machine, a.rows, a.cols, a.complex, options));
    const rowSums = a.cols > 1 ? work.memory.numbers(a.rows) : undefined;
    const qr = prepare(work, a, plan, { rowSums }, true);
    // Among m rows, chance alone makes one about √m times smaller than the rest.
    const uneven = rowSums !== undefined && isUneven(rowSums, Math.sqrt(a.rows));
    const original = uneven && (a.view || qr.parts[0].replicated) ? lastingCopy(work, a) : undefined;
    yield* factorize(work, qr);
    return new QrFactor({ qr, uneven, original, triangle: undefined }, inheritance(options)) as Untyped;
  },
};

/** Factors any matrix as A = Q·R, with Q unitary and R upper triangular. */
export function qr<A extends MatrixInput>(a: A, options: QrOptions = NO_OPTIONS): Promise<QrFactor<A>> {
  return perform(QR, options, a, undefined);
}

export function qrSync<A extends MatrixInput>(a: A, options: QrOptions = NO_OPTIONS): QrFactor<A> {
  return performSync(QR, options, a, undefined);
}
