import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import { finished } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { reciprocalCondition } from '../condition/check.js';
import { toRightHandSide, toSquare } from '../input/forms.js';
import type { Matrix } from '../input/matrix.js';
import { cut } from '../input/tiles.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../input/types.js';
import { diagonalOf } from '../layout/blocks.js';
import { sweepCost } from '../layout/columns.js';
import { isLower, loadHermitian, loadWhole, retile, type Hermitian } from '../layout/load.js';
import { store, storeAnswer } from '../layout/store.js';
import {
  inherit,
  inheritance,
  NO_OPTIONS,
  type CholeskyOptions,
  type InverseOptions,
  type Options,
} from '../options.js';
import { continued, realFlops, type Plan } from '../plan/plan.js';
import { invert } from './invert.js';
import { planCholesky } from './plan.js';
import { factorize, inverseOf, solveFactored, sweepOf } from './solve.js';

/** L, with the norm and the diagonal of A. */
interface Factored extends Hermitian {
  plan: Plan;
  /** Whether the caller or the ranks fix its tile size. */
  fixed: boolean;
}

/** An estimate of the condition takes about so many solves. */
const ESTIMATE_SOLVES = 5;

/** A product of entries between this and its reciprocal can take one more, since each is a square root. */
const SAFE_PRODUCT = 1e100;

function logDeterminant(diagonal: Float64Array): number {
  let sum = 0;
  // Products are cheaper than logarithms.
  let product = 1;
  for (let i = 0; i < diagonal.length; i++) {
    product *= diagonal[i];
    if (product > 1 / SAFE_PRODUCT && product < SAFE_PRODUCT) continue;
    sum += Math.log(product);
    product = 1;
  }
  return 2 * (sum + Math.log(product));
}

/** Reports so many solves with L, and takes memory to suit. */
function planSolves(work: Workspace, reporter: Reporter, { tiles, plan }: Factored, columns: number): void {
  reporter.follow(continued(plan, realFlops(tiles.complex, 2 * columns * tiles.rows * tiles.rows)));
  work.prepareFor(sweepCost(work.machine, sweepOf(tiles), columns));
}

const LOWER: Operation<Factored, void, Options, Matrix> = {
  honours: ['triangle', 'into'],
  steps(work, reporter, { into }, { tiles, plan }) {
    reporter.follow(continued(plan, 0));
    return finished(store(work, tiles, { form: 'lower', into }).matrix);
  },
};

const SOLVE: Operation<Factored, unknown, Options, Untyped> = {
  honours: ['triangle'],
  *steps(work, reporter, _options, factor, input) {
    const b = toRightHandSide(input, factor.tiles.rows);
    planSolves(work, reporter, factor, b.cols);
    const x = loadWhole(work, b, factor.tiles.complex);
    yield* solveFactored(work, factor.tiles, x);
    return storeAnswer(work, b, x);
  },
};

const INVERSE: Operation<Factored, void, InverseOptions, Matrix> = {
  honours: ['triangle', 'into'],
  steps(work, reporter, options, { tiles: l, norm, roots, plan: own, fixed }) {
    // The inverse works on a copy, which may as well have the tiles that suit it.
    const whole = planCholesky(work.machine, l.rows, l.complex, true, fixed ? own.tile : undefined);
    const plan = reporter.follow({ ...whole, flops: 2 * own.flops });
    work.prepareFor(plan);
    const starts = cut(l.rows, plan.tile);
    const tiles = work.memory.tiles({
      rowStarts: starts,
      colStarts: starts,
      complex: l.complex,
      keep: isLower,
    });
    retile(work, l, tiles, 'lower');
    return invert(work, reporter, options, { tiles, norm, roots }, plan, true);
  },
};

const RCOND: Operation<Factored, void, Options, number> = {
  honours: ['triangle'],
  steps(work, reporter, _options, factor) {
    planSolves(work, reporter, factor, ESTIMATE_SOLVES);
    return reciprocalCondition(work, factor.norm, inverseOf(work, factor.tiles));
  },
};

/** A = L·Lᴴ. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class CholeskyFactor<A = unknown> {
  /** The natural logarithm of det A. */
  readonly logDeterminant: number;
  readonly #factor: Factored;
  readonly #defaults: Options;

  /** @internal */
  constructor(factor: Factored, logarithm: number, defaults: Options) {
    this.logDeterminant = logarithm;
    this.#factor = factor;
    this.#defaults = defaults;
  }

  /** L, with zeros above its diagonal. */
  lower(options?: Options): Promise<Matrix> {
    return perform(LOWER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  lowerSync(options?: Options): Matrix {
    return performSync(LOWER, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** X, where A·X = B. It does not judge the condition of A: `rcond` does. */
  solve<B extends Columns>(b: B, options?: Options): Promise<Answer<B, A>> {
    return perform(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }

  solveSync<B extends Columns>(b: B, options?: Options): Answer<B, A> {
    return performSync(SOLVE, inherit(this.#defaults, options), this.#factor, b);
  }

  /** A⁻¹, exactly Hermitian. */
  inverse(options?: InverseOptions): Promise<Matrix> {
    return perform(INVERSE, inherit(this.#defaults, options), this.#factor, undefined);
  }

  inverseSync(options?: InverseOptions): Matrix {
    return performSync(INVERSE, inherit(this.#defaults, options), this.#factor, undefined);
  }

  /** An estimate of 1 / (‖A‖₁·‖A⁻¹‖₁), in O(n²). */
  rcond(options?: Options): Promise<number> {
    return perform(RCOND, inherit(this.#defaults, options), this.#factor, undefined);
  }

  rcondSync(options?: Options): number {
    return performSync(RCOND, inherit(this.#defaults, options), this.#factor, undefined);
  }
}

const CHOLESKY: Operation<MatrixInput, void, CholeskyOptions, Untyped> = {
  honours: ['triangle'],
  *steps(work, reporter, options, input) {
    const a = toSquare('A', input);
    const plan = reporter.follow(planCholesky(work.machine, a.rows, a.complex, false, options.tile));
    work.prepareFor(plan);
    // As much asymmetry as rounding leaves in sums of n terms, which is how such matrices are made.
    const tolerance = Math.max(64, a.rows) * Number.EPSILON;
    const { tiles, norm, roots } = loadHermitian(work, a, {
      tile: plan.tile,
      triangle: options.triangle,
      tolerance,
      lasting: true,
    });
    yield* factorize(work, tiles, plan);
    const fixed = options.tile !== undefined || !tiles.replicated;
    return new CholeskyFactor(
      { tiles, norm, roots, plan, fixed },
      logDeterminant(diagonalOf(work, tiles)),
      inheritance(options),
    ) as Untyped;
  },
};

/** Factors a positive definite matrix as A = L·Lᴴ. */
export function cholesky<A extends MatrixInput>(
  a: A,
  options: CholeskyOptions = NO_OPTIONS,
): Promise<CholeskyFactor<A>> {
  return perform(CHOLESKY, options, a, undefined);
}

export function choleskySync<A extends MatrixInput>(
  a: A,
  options: CholeskyOptions = NO_OPTIONS,
): CholeskyFactor<A> {
  return performSync(CHOLESKY, options, a, undefined);
}
