import type { Call, Steps } from './call/call.js';
import { perform, performSync } from './call/perform.js';
import { factorize, invert, judgeFactor, loadColumns, prepare, substitute } from './cholesky/operations.js';
import {
  toAnswer,
  toRightHandSide,
  toSquare,
  type Answer,
  type MatrixInput,
  type VectorInput,
} from './input.js';
import { store } from './layout/store.js';
import { Matrix } from './matrix.js';
import type { CholeskyOptions, InverseOptions } from './options.js';

/** Ignoring more asymmetry than this would show in the residual. */
const ROUNDING = 4 * Number.EPSILON;

function* solveSteps<B>(call: Call, left: MatrixInput, right: B): Steps<Answer<B>> {
  const a = toSquare('A', left);
  const b = toRightHandSide(right, a.rows);
  const factor = prepare(call, a, 1 / 3 + (2 * b.cols) / (a.rows || 1), ROUNDING);
  const x = loadColumns(call, factor.tiles, b);
  yield* factorize(call, factor);
  yield* judgeFactor(call, factor);
  yield* substitute(call, factor.tiles, x);
  return toAnswer(b, store(call, x));
}

function* inverseSteps(call: Call, input: MatrixInput): Steps<Matrix> {
  const a = toSquare('A', input);
  return new Matrix(yield* invert(call, prepare(call, a, 1, ROUNDING), false));
}

/** X, where A·X = B. */
export function solve<B extends MatrixInput | VectorInput>(
  a: MatrixInput,
  b: B,
  options: CholeskyOptions = {},
): Promise<Answer<B>> {
  return perform(options, (call) => solveSteps(call, a, b));
}

export function solveSync<B extends MatrixInput | VectorInput>(
  a: MatrixInput,
  b: B,
  options: CholeskyOptions = {},
): Answer<B> {
  return performSync(options, (call) => solveSteps(call, a, b));
}

/** A⁻¹. */
export function inverse(a: MatrixInput, options: InverseOptions = {}): Promise<Matrix> {
  return perform(options, (call) => inverseSteps(call, a));
}

export function inverseSync(a: MatrixInput, options: InverseOptions = {}): Matrix {
  return performSync(options, (call) => inverseSteps(call, a));
}
