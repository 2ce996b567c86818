// Square systems: by Cholesky where the matrix is positive definite, and otherwise by QR.
import { TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from './call/call.js';
import { isDefault, perform, performSync, type Driver } from './call/perform.js';
import { factorize, invert, judgeFactor, prepare, realFlops, solveFactored } from './cholesky/operations.js';
import {
  toAnswer,
  toRightHandSide,
  toSquare,
  type Answer,
  type MatrixInput,
  type Operand,
  type Result,
  type Columns,
} from './input.js';
import { completed } from './layout/complete.js';
import { checkFinite, checkResult } from './layout/validate.js';
import { refineSquare } from './least-squares/refine.js';
import { Matrix } from './matrix.js';
import * as oneTile from './one-tile.js';
import type { InverseOptions, SolveOptions } from './options.js';
import { factorSquare, invertSquare, solveSquare } from './qr/square.js';

/** Ignoring more asymmetry than this would show in the residual. */
const ROUNDING = 4 * Number.EPSILON;

/** Gives nothing if Cholesky turns out not to apply. */
function* byCholesky<T>(call: Call, a: Operand, attempt: () => Steps<T>): Steps<T | undefined> {
  const n = a.rows;
  // Most general matrices show it in their first row, which saves tiling them twice.
  const { triangle } = call.options as SolveOptions;
  for (let j = 1; j < n && !triangle && !a.source; j++) {
    if (Math.abs(a.data[j] - a.data[j * n]) > 1e-8 * (Math.abs(a.data[0]) + Math.abs(a.data[j * (n + 1)]))) {
      call.explain('By QR, since the matrix is not symmetric.');
      return undefined;
    }
  }
  try {
    return yield* attempt();
  } catch (error) {
    const unsuitable =
      error instanceof TilewiseError &&
      (error.code === 'NOT_SYMMETRIC' || error.code === 'NOT_POSITIVE_DEFINITE');
    if (!unsuitable || call.options.signal?.aborted) throw error;
    call.explain(`By QR, since the matrix is ${error.message.replace(/\. If .*/, '.')}`);
    call.discardAll();
    return undefined;
  }
}

function* solveSteps<B, A>(call: Call, a: Operand, b: Operand): Steps<Answer<B, A>> {
  call.honour('triangle', 'refine');
  checkFinite(b);
  const factor = yield* byCholesky(call, a, function* () {
    const attempt = prepare(call, a, false, ROUNDING);
    call.count(realFlops(a.imag, 2 * a.rows ** 2 * b.cols));
    yield* factorize(call, attempt);
    yield* judgeFactor(call, attempt);
    return attempt;
  });
  let solveFor: (b: DenseMatrix) => Steps<DenseMatrix>;
  if (factor) solveFor = (each) => solveFactored(call, factor.tiles, each);
  else {
    const square = yield* factorSquare(call, completed(call, a));
    call.count(realFlops(a.imag, 3 * a.rows ** 2 * b.cols));
    solveFor = (each) => solveSquare(call, square, each);
  }
  const { refine } = call.options as SolveOptions;
  return toAnswer(
    b,
    checkResult(yield* refine ? refineSquare(call, completed(call, a), b, solveFor) : solveFor(b)),
  );
}

function* inverseSteps(call: Call, a: Operand): Steps<Matrix> {
  call.honour('triangle', 'into');
  const definite = yield* byCholesky(call, a, () => invert(call, prepare(call, a, true, ROUNDING), false));
  if (definite) return definite;
  const square = yield* factorSquare(call, completed(call, a));
  call.count(realFlops(a.imag, 3 * a.rows ** 3));
  return yield* invertSquare(call, square);
}

function startSolve<B, A, R>(
  left: MatrixInput,
  right: B,
  options: SolveOptions,
  drive: Driver<Answer<B, A>, R>,
): Answer<B, A> | R {
  const a = toSquare('A', left);
  const b = toRightHandSide(right, a.rows);
  const x = isDefault(options) && oneTile.solve(a, b);
  return x ? toAnswer<B, A>(b, x) : drive(options, (call) => solveSteps(call, a, b));
}

function startInverse<R>(input: MatrixInput, options: InverseOptions, drive: Driver<Matrix, R>): Matrix | R {
  const a = toSquare('A', input);
  const x = isDefault(options) && oneTile.inverse(a);
  return x ? new Matrix(x) : drive(options, (call) => inverseSteps(call, a));
}

/** X, where A·X = B. */
export async function solve<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: SolveOptions = {},
): Promise<Answer<B, A>> {
  return startSolve(a, b, options, perform<Answer<B, A>>);
}

export function solveSync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: SolveOptions = {},
): Answer<B, A> {
  return startSolve(a, b, options, performSync<Answer<B, A>>);
}

/** A⁻¹. */
export async function inverse<A extends MatrixInput>(a: A, options: InverseOptions = {}): Promise<Result<A>> {
  return (await startInverse(a, options, perform<Matrix>)) as Result<A>;
}

export function inverseSync<A extends MatrixInput>(a: A, options: InverseOptions = {}): Result<A> {
  return startInverse(a, options, performSync<Matrix>) as Result<A>;
}
