import type { Call, Steps } from '../call/call.js';
import { immediate, isDefault, perform, performSync } from '../call/perform.js';
import { padRows, rowRange } from '../dense.js';
import {
  copyOf,
  toAnswer,
  toColumns,
  toMatrix,
  toRightHandSide,
  type Answer,
  type MatrixInput,
  type Operand,
  type Columns,
} from '../input.js';
import { checkFinite, checkResult } from '../layout/validate.js';
import { deliver } from '../layout/write.js';
import { fitFactored, fitWide } from '../least-squares/fit.js';
import { isUneven } from '../least-squares/grading.js';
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
export class QrFactor<A = unknown> {
  readonly #qr: Decomposition;
  readonly #defaults: Options;
  /** A itself, if its rows differ so much in size that Q and R have lost the digits of the small ones. */
  readonly #original?: Operand;

  /** @internal */
  constructor(qr: Decomposition, defaults: Options, original?: Operand) {
    this.#original = original;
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
  applyQ<B extends Columns>(b: B, options?: ApplyOptions): Promise<Answer<B, A>> {
    return perform(inherit(this.#defaults, options), (call) => this.#applyQ(call, b));
  }

  applyQSync<B extends Columns>(b: B, options?: ApplyOptions): Answer<B, A> {
    return performSync(inherit(this.#defaults, options), (call) => this.#applyQ(call, b));
  }

  /** The `x` that `lstsq` would give. */
  solve<B extends Columns>(b: B, options?: LeastSquaresOptions): Promise<Answer<B, A>> {
    return perform(inherit(this.#defaults, options), (call) => this.#solve(call, b));
  }

  solveSync<B extends Columns>(b: B, options?: LeastSquaresOptions): Answer<B, A> {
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
      call.honour('into');
      this.#plan(call, 8);
      call.count(-call.plan.flops);
      return deliver(call, this.#qr.parts.A, { form: 'upper', rows: Math.min(this.#qr.rows, this.#qr.cols) })
        .matrix;
    });
  }

  *#q(call: Call): Steps<Matrix> {
    const { rows, cols } = this.#qr;
    call.honour('into', 'full');
    const columns = (call.options as FormOptions).full ? rows : Math.min(rows, cols);
    this.#plan(call, columns);
    const q = identityFor(call, this.#qr, columns);
    yield* reflect(call, this.#qr, q, { adjoint: false, identity: true });
    return deliver(call, q).matrix;
  }

  *#applyQ<B>(call: Call, input: B): Steps<Answer<B, A>> {
    const { rows, cols } = this.#qr;
    const { adjoint = false } = call.options as ApplyOptions;
    call.honour('adjoint');
    const given = copyOf(toColumns('B', input));
    const economy = !adjoint && cols < rows && given.rows === cols;
    const b = economy ? given : toRightHandSide(given, rows);
    checkFinite(b);
    this.#plan(call, b.cols);
    return toAnswer(
      given,
      checkResult(yield* timesQ(call, this.#qr, economy ? padRows(b, rows) : b, adjoint)),
    );
  }

  *#solve<B>(call: Call, input: B): Steps<Answer<B, A>> {
    const qr = this.#qr;
    const b = toRightHandSide(input, qr.rows);
    checkFinite(b);
    call.honour('rankTolerance');
    this.#plan(call, b.cols);
    // A wide R of full rank needs no pivoting, which is far slower than a second tile QR.
    const quick =
      qr.rows < qr.cols &&
      !this.#original &&
      (yield* call.aside(function* () {
        const c = rowRange(yield* timesQ(call, qr, b, true), 0, qr.rows);
        return yield* fitWide(call, { name: 'R', ...storeR(call, qr) }, c, { computed: true });
      }));
    return toAnswer(b, checkResult((quick || (yield* fitFactored(call, qr, b, this.#original))).x));
  }
}

const copyIfUneven = (a: Operand, rowSums: Float64Array): Operand | undefined =>
  a.cols > 1 && isUneven(rowSums) ? copyOf(a) : undefined;

function* factorSteps<A>(call: Call, a: Operand): Steps<QrFactor<A>> {
  call.honour();
  const rowSums = new Float64Array(a.rows);
  const factors = yield* decompose(call, a, false, rowSums);
  for (const tiles of Object.values(factors.parts)) call.keep(tiles);
  return new QrFactor(factors, inherit(call.options), copyIfUneven(a, rowSums));
}

function directly<A>(a: Operand, options: Options): QrFactor<A> | undefined {
  if (!isDefault(options)) return undefined;
  const rowSums = new Float64Array(a.rows);
  const factors = oneTile.qr(a, rowSums);
  return factors && new QrFactor(factors, {}, copyIfUneven(a, rowSums));
}

/** Factors any matrix as A = Q·R, with Q unitary and R upper triangular. */
export async function qr<A extends MatrixInput>(a: A, options: QrOptions = {}): Promise<QrFactor<A>> {
  const matrix = toMatrix('A', a);
  return directly<A>(matrix, options) ?? perform(options, (call) => factorSteps<A>(call, matrix));
}

export function qrSync<A extends MatrixInput>(a: A, options: QrOptions = {}): QrFactor<A> {
  const matrix = toMatrix('A', a);
  return directly<A>(matrix, options) ?? performSync(options, (call) => factorSteps<A>(call, matrix));
}
