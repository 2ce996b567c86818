import { TilewiseError } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import { finished } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { ESTIMATE_SOLVES, reciprocalCondition } from '../condition/check.js';
import { toColumns, toRightHandSide, toSquare } from '../input/forms.js';
import type { Matrix } from '../input/matrix.js';
import { cut } from '../input/tiles.js';
import type { Answer, Columns, MatrixInput, Unstated, Untyped, Updated } from '../input/types.js';
import { diagonalOf } from '../layout/blocks.js';
import { sweepCost } from '../layout/columns.js';
import { isLower, loadHermitian, loadWhole, retile, type Hermitian } from '../layout/load.js';
import { store, storeAnswer } from '../layout/store.js';
import { columnLengths } from '../layout/whole.js';
import {
  inherit,
  inheritance,
  NO_OPTIONS,
  type ApplyOptions,
  type CholeskyOptions,
  type InverseOptions,
  type Options,
} from '../options.js';
import { continued, realFlops, type Plan } from '../plan/plan.js';
import { invert } from './invert.js';
import { planCholesky } from './plan.js';
import { factorize, inverseOf, solveFactored, solveLower, sweepOf } from './solve.js';
import { normOf, timesLower, updateCost, updated } from './update.js';

/** L, with the norm and the diagonal of A. */
interface Factored extends Omit<Hermitian, 'norm'> {
  /** After an update it is estimated, when it is first needed. */
  norm: number | undefined;
  plan: Plan;
  /** Whether the caller or the ranks fix its tile size. */
  fixed: boolean;
}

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

/** L⁻¹·B or L·B, or the same with Lᴴ. */
function withLower(solves: boolean): Operation<Factored, unknown, ApplyOptions, Untyped> {
  return {
    honours: ['triangle', 'adjoint'],
    *steps(work, reporter, { adjoint = false }, factor, input) {
      const { tiles } = factor;
      const b = toRightHandSide(input, tiles.rows);
      planSolves(work, reporter, factor, b.cols / 2);
      const x = loadWhole(work, b, tiles.complex);
      yield* solves ? solveLower(work, tiles, x, adjoint) : timesLower(work, tiles, x, adjoint);
      return storeAnswer(work, b, x);
    },
  };
}

function updating(downdate: boolean): Operation<Factored, unknown, Options, Untyped> {
  return {
    honours: ['triangle'],
    *steps(work, reporter, options, { tiles: l, roots: before, plan, fixed }, input) {
      const given = toColumns('X', input);
      if (given.rows !== l.rows)
        throw new TilewiseError('SHAPE', `X must have ${l.rows} rows to go with A, but has ${given.rows}.`);
      reporter.follow(continued(plan, realFlops(l.complex, 3 * l.rows * l.rows * given.cols)));
      work.prepareFor(updateCost(work, l, given.cols));
      const x = loadWhole(work, given, l.complex);
      const lengths = columnLengths(work, x.transpose());
      const roots = before.map((root, i) =>
        downdate ? root * Math.sqrt(Math.abs(1 - (lengths[i] / root) ** 2)) : Math.hypot(root, lengths[i]),
      );
      const tiles = yield* updated(work, l, x, downdate);
      const factor = { tiles, norm: undefined, roots, plan, fixed };
      return new CholeskyFactor(
        factor,
        logDeterminant(diagonalOf(work, tiles)),
        inheritance(options),
      ) as Untyped;
    },
  };
}

const [SOLVE_LOWER, APPLY_LOWER, UPDATE, DOWNDATE] = [
  withLower(true),
  withLower(false),
  updating(false),
  updating(true),
];

const INVERSE: Operation<Factored, void, InverseOptions, Matrix> = {
  honours: ['triangle', 'into'],
  *steps(work, reporter, options, factor) {
    const { tiles: l, roots, plan: own, fixed } = factor;
    const norm = (factor.norm ??= yield* normOf(work, l));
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
    return yield* invert(work, reporter, options, { tiles, norm, roots }, plan, true);
  },
};

const RCOND: Operation<Factored, void, Options, number> = {
  honours: ['triangle'],
  *steps(work, reporter, _options, factor) {
    planSolves(work, reporter, factor, ESTIMATE_SOLVES);
    factor.norm ??= yield* normOf(work, factor.tiles);
    return yield* reciprocalCondition(work, factor.norm, inverseOf(work, factor.tiles));
  },
};

/** A = L·Lᴴ. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class CholeskyFactor<A = Unstated> {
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

  /** L⁻¹·B, or with `adjoint` L⁻ᴴ·B. */
  solveLower<B extends Columns>(b: B, options?: ApplyOptions): Promise<Answer<B, A>> {
    return perform(SOLVE_LOWER, inherit(this.#defaults, options), this.#factor, b);
  }

  solveLowerSync<B extends Columns>(b: B, options?: ApplyOptions): Answer<B, A> {
    return performSync(SOLVE_LOWER, inherit(this.#defaults, options), this.#factor, b);
  }

  /** L·Z, or with `adjoint` Lᴴ·Z. */
  applyLower<B extends Columns>(z: B, options?: ApplyOptions): Promise<Answer<B, A>> {
    return perform(APPLY_LOWER, inherit(this.#defaults, options), this.#factor, z);
  }

  applyLowerSync<B extends Columns>(z: B, options?: ApplyOptions): Answer<B, A> {
    return performSync(APPLY_LOWER, inherit(this.#defaults, options), this.#factor, z);
  }

  /** A new factor, of A + X·Xᴴ, in O(n²) for each column of X. */
  update<X extends Columns>(x: X, options?: Options): Promise<CholeskyFactor<Updated<A, X>>> {
    return perform(UPDATE, inherit(this.#defaults, options), this.#factor, x);
  }

  updateSync<X extends Columns>(x: X, options?: Options): CholeskyFactor<Updated<A, X>> {
    return performSync(UPDATE, inherit(this.#defaults, options), this.#factor, x);
  }

  /** A new factor, of A − X·Xᴴ, which must be positive definite too. */
  downdate<X extends Columns>(x: X, options?: Options): Promise<CholeskyFactor<Updated<A, X>>> {
    return perform(DOWNDATE, inherit(this.#defaults, options), this.#factor, x);
  }

  downdateSync<X extends Columns>(x: X, options?: Options): CholeskyFactor<Updated<A, X>> {
    return performSync(DOWNDATE, inherit(this.#defaults, options), this.#factor, x);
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
  honours: ['triangle', 'order', 'barriers'],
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
    yield* factorize(work, tiles, plan, options);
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
