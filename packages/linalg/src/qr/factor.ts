import type { Call, Steps } from '../call/call.js';
import { immediate, isDefault, perform, performSync } from '../call/perform.js';
import { padRows, rowRange } from '../dense.js';
import {
  inMemory,
  toAnswer,
  toColumns,
  toMatrix,
  toRightHandSide,
  type Answer,
  type MatrixInput,
  type Operand,
  type VectorInput,
} from '../input.js';
import { checkFinite, checkResult } from '../layout/validate.js';
import { deliver } from '../layout/write.js';
import { fitFactored, fitWide } from '../least-squares/fit.js';
import type { Matrix } from '../matrix.js';
import * as oneTile from '../one-tile.js';
import {
  inherit,
  type ApplyOptions,
  type FormOptions,
  type LeastSquaresOptions,
  type Options,
  type QrOptions,
} from '../options.js';
import { chooseThreads } from '../plan/plan.js';
import { decompose, identityFor, reflect, storeR, timesQ, type Decomposition } from './decomposition.js';

/** A = Q·R. Its methods use the `threads`, `backend` and `onWarning` that made it, unless they are given others. */
export class QrFactor {
  readonly #qr: Decomposition;
  readonly #defaults: Options;

  /** @internal */
  constructor(qr: Decomposition, defaults: Options) {
    this.#qr = qr;
    this.#defaults = defaults;
  }

  /** R: min(m, n) x n, with zeros below its diagonal. */
  r(options?: Options): Promise<Matrix> {
    return perform(inherit(this.#defaults, options), this.#r());
  }

  rSync(options?: Options): Matrix {
    return performSync(inherit(this.#defaults, options), this.#r());
  }

  /** Q: m x min(m, n), or m x m if `full`. */
  q(options?: FormOptions): Promise<Matrix> {
    return perform(inherit(this.#defaults, options), (call) => this.#q(call));
  }

  qSync(options?: FormOptions): Matrix {
    return performSync(inherit(this.#defaults, options), (call) => this.#q(call));
  }

  /** Q·B or Qᴴ·B for the full Q, without forming it. For Q·B, a B of min(m, n) rows means the economy Q. */
  applyQ<B extends MatrixInput | VectorInput>(b: B, options?: ApplyOptions): Promise<Answer<B>> {
    return perform(inherit(this.#defaults, options), (call) => this.#applyQ(call, b));
  }

  applyQSync<B extends MatrixInput | VectorInput>(b: B, options?: ApplyOptions): Answer<B> {
    return performSync(inherit(this.#defaults, options), (call) => this.#applyQ(call, b));
  }

  /** The `x` that `lstsq` would give. */
  solve<B extends MatrixInput | VectorInput>(b: B, options?: LeastSquaresOptions): Promise<Answer<B>> {
    return perform(inherit(this.#defaults, options), (call) => this.#solve(call, b));
  }

  solveSync<B extends MatrixInput | VectorInput>(b: B, options?: LeastSquaresOptions): Answer<B> {
    return performSync(inherit(this.#defaults, options), (call) => this.#solve(call, b));
  }

  /** Plans to apply Q to so many columns. */
  #plan(call: Call, columns: number): void {
    const { rows, cols, complex, tile, heights, tree, steps } = this.#qr;
    const short = Math.min(rows, cols);
    const flops = (complex ? 4 : 1) * columns * short * (4 * rows - 2 * short);
    const threads = chooseThreads(call, flops, steps.length);
    call.follow({ method: 'qr', threads, tile, tileRows: heights[heights.length - 1], tree, flops });
  }

  #r(): (call: Call) => Steps<Matrix> {
    return immediate((call) => {
      this.#plan(call, 8);
      call.count(-call.plan.flops);
      return deliver(call, this.#qr.parts.A, { form: 'upper', rows: Math.min(this.#qr.rows, this.#qr.cols) })
        .matrix;
    });
  }

  *#q(call: Call): Steps<Matrix> {
    const { rows, cols } = this.#qr;
    const columns = (call.options as FormOptions).full ? rows : Math.min(rows, cols);
    this.#plan(call, columns);
    const q = identityFor(call, this.#qr, columns);
    yield* reflect(call, this.#qr, q, { adjoint: false, identity: true });
    return deliver(call, q).matrix;
  }

  *#applyQ<B>(call: Call, input: B): Steps<Answer<B>> {
    const { rows, cols } = this.#qr;
    const { adjoint = false } = call.options as ApplyOptions;
    const given = inMemory(toColumns('B', input));
    const economy = !adjoint && cols < rows && given.rows === cols;
    const b = economy ? given : toRightHandSide(given, rows);
    checkFinite(b);
    this.#plan(call, b.cols);
    return toAnswer(
      given,
      checkResult(yield* timesQ(call, this.#qr, economy ? padRows(b, rows) : b, adjoint)),
    );
  }

  *#solve<B>(call: Call, input: B): Steps<Answer<B>> {
    const qr = this.#qr;
    const b = toRightHandSide(input, qr.rows);
    checkFinite(b);
    call.declineRefinement();
    this.#plan(call, b.cols);
    // A wide R of full rank needs no pivoting, which is far slower than a second tile QR.
    const quick =
      qr.rows < qr.cols &&
      (yield* call.aside(function* () {
        const c = rowRange(yield* timesQ(call, qr, b, true), 0, qr.rows);
        return yield* fitWide(call, { name: 'R', ...storeR(call, qr) }, c, { computed: true });
      }));
    return toAnswer(b, checkResult((quick || (yield* fitFactored(call, qr, b))).x));
  }
}

function* factorSteps(call: Call, a: Operand): Steps<QrFactor> {
  const factors = yield* decompose(call, a);
  for (const tiles of Object.values(factors.parts)) call.keep(tiles);
  return new QrFactor(factors, inherit(call.options));
}

function directly(a: Operand, options: Options): QrFactor | undefined {
  const factors = isDefault(options) ? oneTile.qr(a) : undefined;
  return factors && new QrFactor(factors, {});
}

/** Factors any matrix as A = Q·R, with Q unitary and R upper triangular. */
export async function qr(a: MatrixInput, options: QrOptions = {}): Promise<QrFactor> {
  const matrix = toMatrix('A', a);
  return directly(matrix, options) ?? perform(options, (call) => factorSteps(call, matrix));
}

export function qrSync(a: MatrixInput, options: QrOptions = {}): QrFactor {
  const matrix = toMatrix('A', a);
  return directly(matrix, options) ?? performSync(options, (call) => factorSteps(call, matrix));
}
