import { columnStride } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { immediate, isDefault, perform, performSync } from '../call/perform.js';
import {
  toAnswer,
  toRightHandSide,
  toSquare,
  type Answer,
  type MatrixInput,
  type Operand,
  type Columns,
} from '../input.js';
import type { Hermitian } from '../layout/load.js';
import { diagonalOf } from '../layout/blocks.js';
import { deliver } from '../layout/write.js';
import { checkFinite, checkResult } from '../layout/validate.js';
import type { Matrix } from '../matrix.js';
import * as oneTile from '../one-tile.js';
import { inherit, type CholeskyOptions, type InverseOptions, type Options } from '../options.js';
import { planOnTiles } from '../plan/cholesky.js';
import { factorize, invert, prepare, rcond, realFlops, solveFactored } from './operations.js';

function logDeterminant(diagonal: ArrayLike<number>, count: number, step: number): number {
  let sum = 0;
  // Products are cheaper than logarithms. An entry is a square root, so one more cannot leave the range.
  let product = 1;
  for (let i = 0; i < count; i++) {
    product *= diagonal[i * step];
    if (product > 1e-100 && product < 1e100) continue;
    sum += Math.log(product);
    product = 1;
  }
  return 2 * (sum + Math.log(product));
}

/** A = L·Lᴴ. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class CholeskyFactor<A = unknown> {
  /** The natural logarithm of det A. */
  readonly logDeterminant: number;
  readonly #factor: Hermitian;
  readonly #tile: number;
  readonly #defaults: Options;

  /** @internal */
  constructor(factor: Hermitian, tile: number, logarithm: number, defaults: Options) {
    this.logDeterminant = logarithm;
    this.#factor = factor;
    this.#tile = tile;
    this.#defaults = defaults;
  }

  /** L, with zeros above its diagonal. */
  lower(options?: Options): Promise<Matrix> {
    return perform(inherit(this.#defaults, options), this.#lower());
  }

  lowerSync(options?: Options): Matrix {
    return performSync(inherit(this.#defaults, options), this.#lower());
  }

  /** X, where A·X = B. It does not judge the condition of A: `rcond` does. */
  solve<B extends Columns>(b: B, options?: Options): Promise<Answer<B, A>> {
    return perform(inherit(this.#defaults, options), (call) => this.#solve(call, b));
  }

  solveSync<B extends Columns>(b: B, options?: Options): Answer<B, A> {
    return performSync(inherit(this.#defaults, options), (call) => this.#solve(call, b));
  }

  /** A⁻¹, exactly Hermitian. */
  inverse(options?: InverseOptions): Promise<Matrix> {
    return perform(inherit(this.#defaults, options), (call) => this.#inverse(call));
  }

  inverseSync(options?: InverseOptions): Matrix {
    return performSync(inherit(this.#defaults, options), (call) => this.#inverse(call));
  }

  /** An estimate of 1 / (‖A‖₁·‖A⁻¹‖₁), in O(n²). */
  rcond(options?: Options): Promise<number> {
    return perform(inherit(this.#defaults, options), (call) => this.#rcond(call));
  }

  rcondSync(options?: Options): number {
    return performSync(inherit(this.#defaults, options), (call) => this.#rcond(call));
  }

  /** Plans for `squares` times n² flops on the factor's own tiles. */
  #plan(call: Call, squares: number): void {
    const { rows, complex } = this.#factor.tiles;
    planOnTiles(call, 'cholesky', rows, this.#tile, realFlops(complex, squares * rows ** 2));
  }

  #lower(): (call: Call) => Steps<Matrix> {
    return immediate((call) => {
      call.honour('triangle', 'into');
      this.#plan(call, 50);
      call.count(-call.plan.flops);
      return deliver(call, this.#factor.tiles, { form: 'lower' }).matrix;
    });
  }

  *#solve<B>(call: Call, input: B): Steps<Answer<B, A>> {
    const { tiles } = this.#factor;
    const b = toRightHandSide(input, tiles.rows);
    this.#plan(call, 2 * b.cols);
    checkFinite(b);
    call.honour('triangle');
    return toAnswer(b, checkResult(yield* solveFactored(call, tiles, b)));
  }

  *#inverse(call: Call): Steps<Matrix> {
    call.honour('triangle', 'into');
    this.#plan(call, (2 / 3) * this.#factor.tiles.rows);
    return yield* invert(call, { ...this.#factor, tiles: call.copy(this.#factor.tiles) }, true);
  }

  #rcond(call: Call): Steps<number> {
    call.honour('triangle');
    this.#plan(call, 10);
    return rcond(call, this.#factor);
  }
}

function* factorSteps<A>(call: Call, a: Operand): Steps<CholeskyFactor<A>> {
  call.honour('triangle');
  // As much asymmetry as rounding leaves in sums of n terms, which is how such matrices are made.
  const factor = prepare(call, a, false, Math.max(64, a.rows) * Number.EPSILON);
  yield* factorize(call, factor);
  call.keep(factor.tiles);
  return new CholeskyFactor(
    factor,
    call.plan.tile,
    logDeterminant(diagonalOf(call, factor.tiles), a.rows, 1),
    inherit(call.options),
  );
}

function directly<A>(a: Operand, options: Options): CholeskyFactor<A> | undefined {
  const factor = isDefault(options) ? oneTile.cholesky(a) : undefined;
  return (
    factor &&
    new CholeskyFactor(
      factor,
      a.rows,
      logDeterminant(factor.tiles.data, a.rows, columnStride(a.rows) + 1),
      {},
    )
  );
}

/** Factors a positive definite matrix as A = L·Lᴴ. */
export async function cholesky<A extends MatrixInput>(
  a: A,
  options: CholeskyOptions = {},
): Promise<CholeskyFactor<A>> {
  const matrix = toSquare('A', a);
  return directly<A>(matrix, options) ?? perform(options, (call) => factorSteps<A>(call, matrix));
}

export function choleskySync<A extends MatrixInput>(a: A, options: CholeskyOptions = {}): CholeskyFactor<A> {
  const matrix = toSquare('A', a);
  return directly<A>(matrix, options) ?? performSync(options, (call) => factorSteps<A>(call, matrix));
}
