import type { Call, Steps } from './call/call.js';
import { perform, performSync } from './call/perform.js';
import { zeros } from './dense.js';
import { toAnswer, toMatrix, toRightHandSide, type Answer, type MatrixInput, type Columns } from './input.js';
import { checkFinite, checkResult } from './layout/validate.js';
import { fit } from './least-squares/fit.js';
import type { LeastSquaresOptions } from './options.js';

export interface LeastSquares<X> {
  x: X;
  /** ‖B − A·X‖ over all the columns of B, and for each. */
  residualNorm: number;
  residualNorms: Float64Array;
  rank: number;
  /** An estimate of the reciprocal condition number, with the columns of A (rows, if it is wide) scaled to length 1. */
  rcond: number;
  /** If asked for, and if A has full rank and more rows than columns. */
  standardErrors?: X;
}

function* steps<B, A>(call: Call, left: MatrixInput, right: B): Steps<LeastSquares<Answer<B, A>>> {
  const a = toMatrix('A', left);
  const b = toRightHandSide(right, a.rows);
  call.honour('refine', 'rankTolerance', 'standardErrors');
  checkFinite(b);
  const { x, residualNorms, rank, rcond, unitErrors } = yield* fit(call, a, b);
  call.count((a.imag ? 16 : 4) * a.rows * a.cols * b.cols);
  const residualNorm = residualNorms.reduce((total, length) => Math.hypot(total, length), 0);
  const result = { x: toAnswer<B, A>(b, checkResult(x)), residualNorm, residualNorms, rank, rcond };
  if (!(call.options as LeastSquaresOptions).standardErrors || !unitErrors || a.rows === a.cols)
    return result;

  const units = yield* unitErrors();
  const errors = zeros(a.cols, b.cols);
  for (let k = 0; k < errors.data.length; k++) {
    errors.data[k] = units[Math.floor(k / b.cols)] * (residualNorms[k % b.cols] / Math.sqrt(a.rows - a.cols));
  }
  return { ...result, standardErrors: toAnswer<B, A>({ ...b, vector: b.vector && !x.imag }, errors) };
}

/** The X that minimises ‖B − A·X‖, and the shortest one where several do. */
export function lstsq<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: LeastSquaresOptions = {},
): Promise<LeastSquares<Answer<B, A>>> {
  return perform(options, (call) => steps(call, a, b));
}

export function lstsqSync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: LeastSquaresOptions = {},
): LeastSquares<Answer<B, A>> {
  return performSync(options, (call) => steps(call, a, b));
}
