import { TilewiseError } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import { finished, type Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import {
  ESTIMATE_SOLVES,
  NEARLY_SINGULAR,
  reciprocalCondition,
  singular,
  warnOfCondition,
} from '../condition/check.js';
import { toMatrix, toRightHandSide } from '../input/forms.js';
import type { Answer, Columns, MatrixInput, Result, Unstated, Untyped } from '../input/types.js';
import { sweepCost } from '../layout/columns.js';
import { load, loadDiagonal, loadWhole, retile } from '../layout/load.js';
import { store, storeAnswer } from '../layout/store.js';
import { inherit, inheritance, NO_OPTIONS, type ApplyOptions, type Options } from '../options.js';
import { continued, realFlops, type Plan } from '../plan/plan.js';
import {
  factorize,
  inverseOf,
  invert,
  permutationOf,
  roomFor,
  solveFactored,
  sweepOf,
  type Decomposition,
} from './decomposition.js';
import { healthOf, type Health } from './health.js';
import { planLu } from './plan.js';

interface Factored {
  lu: Decomposition;
  plan: Plan;
  /** ‖A‖₁ */
  norm: number;
  health: Health;
  /** Known from the first solve on. */
  rcond: number | undefined;
}

/** Reports so many solves, and takes memory to suit. */
function planSolves(work: Workspace, reporter: Reporter, { lu, plan }: Factored, columns: number): void {
  const { rows, cols, complex } = lu[0];
  if (rows !== cols)
    throw new TilewiseError(
      'SHAPE',
      `A must be square for this, but is ${rows} x ${cols}. lstsq takes any shape.`,
    );
  reporter.follow(continued(plan, realFlops(complex, 2 * columns * rows * rows)));
  work.prepareFor(sweepCost(work.machine, sweepOf(lu), columns));
}

function* conditionOf(work: Workspace, factor: Factored): Steps<number> {
  return (factor.rcond ??= factor.health.dependent
    ? 0
    : yield* reciprocalCondition(work, factor.norm, inverseOf(work, factor.lu)));
}

/** The factor no longer has A, so it cannot mend an answer as `solve` does. It can tell when one is in doubt. */
function checkFactor(reporter: Reporter, { grown, dependent }: Health, rcond: number): void {
  if (grown)
    reporter.warn(
      'the entries of U grew so far that the result may be inaccurate. solve and inverse turn to QR for such a matrix.',
    );
  else if (dependent) throw singular();
  else if (rcond < NEARLY_SINGULAR) warnOfCondition(reporter, rcond);
}

const LOWER: Operation<Factored, void, Options, Untyped> = {
  honours: ['into'],
  steps(work, reporter, { into }, { lu: [a], plan }) {
    reporter.follow(continued(plan, 0));
    // The diagonal's place belongs to U.
    const l = work.memory.tiles({
      rowStarts: a.rowStarts,
      colStarts: a.colStarts,
      complex: a.complex,
      keep: (i, j) => i >= j,
    });
    loadDiagonal(work, l);
    retile(work, a, l, 'strictly lower');
    return finished(
      store(work, l, { form: 'lower', cols: Math.min(a.rows, a.cols), into }).matrix as Untyped,
    );
  },
};

const UPPER: Operation<Factored, void, Options, Untyped> = {
  honours: ['into'],
  steps(work, reporter, { into }, { lu: [a], plan }) {
    reporter.follow(continued(plan, 0));
    return finished(
      store(work, a, { form: 'upper', rows: Math.min(a.rows, a.cols), into }).matrix as Untyped,
    );
  },
};

const SOLVE: Operation<Factored, unknown, ApplyOptions, Untyped> = {
  honours: ['adjoint'],
  *steps(work, reporter, { adjoint = false }, factor, input) {
    const b = toRightHandSide(input, factor.lu[0].rows);
    planSolves(work, reporter, factor, b.cols);
    const x = loadWhole(work, b, factor.lu[0].complex);
    checkFactor(reporter, factor.health, factor.rcond ?? (yield* conditionOf(work, factor)));
    yield* solveFactored(work, factor.lu, x, adjoint);
    return storeAnswer(work, b, x);
  },
};

const INVERSE: Operation<Factored, void, Options, Untyped> = {
  honours: ['into'],
  *steps(work, reporter, { into }, factor) {
    planSolves(work, reporter, factor, (2 / 3) * factor.lu[0].rows);
    checkFactor(reporter, factor.health, yield* conditionOf(work, factor));
    return store(work, yield* invert(work, factor.lu), { into }).matrix as Untyped;
  },
};

const RCOND: Operation<Factored, void, Options, number> = {
  honours: [],
  steps(work, reporter, _options, factor) {
    planSolves(work, reporter, factor, ESTIMATE_SOLVES);
    return conditionOf(work, factor);
  },
};

/** P·A = L·U. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class LuFactor<A = Unstated> {
  /** Row i of L·U is row `permutation[i]` of A, counting from 0. */
  readonly permutation: Int32Array;
  readonly #factor: Factored;
  readonly #defaults: Options;

  /** @internal */
  constructor(factor: Factored, permutation: Int32Array, defaults: Options) {
    this.permutation = permutation;
    this.#factor = factor;
    this.#defaults = defaults;
  }

  /** L: m x min(m, n), with ones on its diagonal and zeros above. */
  lower(options?: Options): Promise<Result<A>> {
    return perform(LOWER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  lowerSync(options?: Options): Result<A> {
    return performSync(LOWER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** U: min(m, n) x n, with zeros below its diagonal. */
  upper(options?: Options): Promise<Result<A>> {
    return perform(UPPER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  upperSync(options?: Options): Result<A> {
    return performSync(UPPER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** X, where A·X = B, or with `adjoint` Aᴴ·X = B. Unlike `solve`, it neither scales A nor refines X. */
  solve<B extends Columns>(b: B, options?: ApplyOptions): Promise<Answer<B, A>> {
    return perform(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }

  solveSync<B extends Columns>(b: B, options?: ApplyOptions): Answer<B, A> {
    return performSync(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }

  /** A⁻¹. */
  inverse(options?: Options): Promise<Result<A>> {
    return perform(INVERSE, inherit(this.#defaults, options), this.#factor, undefined);
  }

  inverseSync(options?: Options): Result<A> {
    return performSync(INVERSE, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** An estimate of 1 / (‖A‖₁·‖A⁻¹‖₁), in O(n²). It is 0 for a singular matrix. */
  rcond(options?: Options): Promise<number> {
    return perform(RCOND, inherit(this.#defaults, options), this.#factor, undefined);
  }

  rcondSync(options?: Options): number {
    return performSync(RCOND, inherit(this.#defaults, options), this.#factor, undefined);
  }
}

const LU: Operation<MatrixInput, void, Options, Untyped> = {
  honours: [],
  *steps(work, reporter, options, input) {
    const a = toMatrix('A', input);
    const plan = reporter.follow(planLu(work.machine, a.rows, a.cols, a.complex, false, options.tile));
    const lu = roomFor(work, a.rows, a.cols, a.complex, plan, true);
    const colSums = work.memory.numbers(a.cols);
    const norm = load(work, a, lu[0], { colSums });
    yield* factorize(work, lu, plan);
    const factor = { lu, plan, norm, health: healthOf(work, lu[0], colSums), rcond: undefined };
    return new LuFactor(factor, permutationOf(work, lu), inheritance(options)) as Untyped;
  },
};

/** Factors any matrix as P·A = L·U, with partial pivoting. A singular one is factored too. */
export function lu<A extends MatrixInput>(a: A, options: Options = NO_OPTIONS): Promise<LuFactor<A>> {
  return perform(LU, options, a, undefined);
}

export function luSync<A extends MatrixInput>(a: A, options: Options = NO_OPTIONS): LuFactor<A> {
  return performSync(LU, options, a, undefined);
}
