// LAPACK's test ratios, with the products done by the library itself so that large results can be checked.
import { multiply, type MultiplyOptions } from '@tilewise/dag';
import { denseView, TilewiseError, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from './call/call.js';
import { perform } from './call/perform.js';
import { identity, padRows, scaleRows, unitScale, zeros } from './dense.js';
import * as input from './input.js';
import type { MatrixInput, Operand, VectorInput } from './input.js';
import { largest } from './layout/blocks.js';
import { completed } from './layout/complete.js';
import { load } from './layout/load.js';
import { store } from './layout/store.js';
import type { CholeskyOptions, Options } from './options.js';
import { planOnTiles } from './plan/cholesky.js';

const EPSILON = 2 ** -53;
const TILE = 384;

const [toColumns, toMatrix, toSquare] = [input.toColumns, input.toMatrix, input.toSquare].map(
  (read) => (name: string, value: unknown) => input.inMemory(read(name, value)),
);

function columnNorms(a: DenseMatrix): Float64Array {
  const [real, imaginary] = [denseView(a), a.imag && denseView(a, true)];
  const sums = new Float64Array(a.cols);
  const add = (i: number, j: number): void => {
    sums[j] += imaginary ? Math.hypot(real.get(i, j), imaginary.get(i, j)) : Math.abs(real.get(i, j));
  };
  if (a.order === 'column') for (let j = 0; j < a.cols; j++) for (let i = 0; i < a.rows; i++) add(i, j);
  else for (let i = 0; i < a.rows; i++) for (let j = 0; j < a.cols; j++) add(i, j);
  return sums;
}

const norm = (a: DenseMatrix): number => largest(columnNorms(a));

/** Dividing by each in turn keeps extreme norms from overflowing. An exact result gives 0. */
const ratio = (error: number, ...divisors: number[]): number =>
  error === 0 ? 0 : divisors.reduce((quotient, divisor) => quotient / divisor, error) / EPSILON;

/** C − op(A)·op(B). */
function* residual(
  call: Call,
  c: Operand,
  a: Operand,
  b: Operand,
  options: MultiplyOptions = {},
): Steps<Operand> {
  const { tile } = planOnTiles(call, 'check', Math.max(a.rows, a.cols), TILE, 2 * a.rows * a.cols * c.cols);
  if (
    c.rows !== (options.adjointA ? a.cols : a.rows) ||
    (options.adjointA ? a.rows : a.cols) !== (options.adjointB ? b.cols : b.rows) ||
    c.cols !== (options.adjointB ? b.rows : b.cols)
  ) {
    const shapes = [a, b, c].map(({ name, rows, cols }) => `${name} is ${rows} x ${cols}`);
    throw new TilewiseError('SHAPE', `The shapes do not fit: ${shapes.join(', ')}.`);
  }
  const tiles = (m: Operand, complex = false): TileMatrix => load(call, m, { tileRows: tile, complex }).tiles;
  const all = { A: tiles(a), B: tiles(b), C: tiles(c, !!(a.imag || b.imag)) };
  yield* call.run(all, (graph, { A, B, C }) =>
    multiply(graph, A, B, C, { ...options, alpha: -1, accumulate: true }),
  );
  const result = store(call, all.C, { unchecked: true });
  Object.values(all).forEach((each) => call.discard(each));
  return { name: 'The residual', ...result };
}

function whole(call: Call, given: MatrixInput): Operand {
  const a = toSquare('A', given);
  planOnTiles(call, 'check', a.rows, TILE, 0);
  return completed(call, a);
}

const named = (name: string, matrix: DenseMatrix): Operand => ({ ...matrix, name });

type Columns = MatrixInput | VectorInput;

/** How far a result is from exact, in units of the rounding that it is allowed. Under 30 is a pass. */
export const testRatio = {
  /** ‖L·Lᴴ − A‖ / (n ‖A‖ ε) */
  cholesky: (a: MatrixInput, l: MatrixInput, options: CholeskyOptions = {}): Promise<number> =>
    perform(options, function* (call) {
      const [matrix, factor] = [whole(call, a), toMatrix('L', l)];
      return ratio(
        norm(yield* residual(call, matrix, factor, factor, { adjointB: true })),
        norm(matrix),
        matrix.rows,
      );
    }),

  /** ‖b − A·x‖ / (‖A‖ ‖x‖ ε), for the worst column */
  solve: (a: MatrixInput, x: Columns, b: Columns, options: CholeskyOptions = {}): Promise<number> =>
    perform(options, function* (call) {
      const [matrix, answer] = [whole(call, a), toColumns('X', x)];
      const errors = columnNorms(yield* residual(call, toColumns('B', b), matrix, answer));
      const [size, sizes] = [norm(matrix), columnNorms(answer)];
      return largest(errors.map((error, j) => ratio(error, size * sizes[j])));
    }),

  /** ‖I − A·X‖ / (n ‖A‖ ‖X‖ ε) */
  inverse: (a: MatrixInput, x: MatrixInput, options: CholeskyOptions = {}): Promise<number> =>
    perform(options, function* (call) {
      const [matrix, answer] = [whole(call, a), toMatrix('X', x)];
      const error = norm(yield* residual(call, named('I', identity(matrix.rows)), matrix, answer));
      return ratio(error, norm(matrix) * norm(answer), matrix.rows);
    }),

  /** ‖R − Qᴴ·A‖ / (m ‖A‖ ε), for the economy Q or the full one */
  qr: (a: MatrixInput, q: MatrixInput, r: MatrixInput, options: Options = {}): Promise<number> =>
    perform(options, function* (call) {
      const [matrix, unitary, triangle] = [toMatrix('A', a), toMatrix('Q', q), toMatrix('R', r)];
      const padded = named('R', padRows(triangle, Math.max(triangle.rows, unitary.cols)));
      return ratio(
        norm(yield* residual(call, padded, unitary, matrix, { adjointA: true })),
        norm(matrix),
        matrix.rows,
      );
    }),

  /** ‖C − A·B‖ / (k ‖A‖ ‖B‖ ε), against the classical product, for k terms in each sum */
  multiply: (a: MatrixInput, b: Columns, c: Columns, options: Options = {}): Promise<number> =>
    perform(options, function* (call) {
      const [left, right] = [toMatrix('A', a), toColumns('B', b)];
      return ratio(
        norm(yield* residual(call, toColumns('C', c), left, right)),
        norm(left),
        norm(right),
        left.cols,
      );
    }),

  /** ‖I − Qᴴ·Q‖ / (m ε) */
  orthogonality: (q: MatrixInput, options: Options = {}): Promise<number> =>
    perform(options, function* (call) {
      const unitary = toMatrix('Q', q);
      const error = yield* residual(call, named('I', identity(unitary.cols)), unitary, unitary, {
        adjointA: true,
      });
      return ratio(norm(error), unitary.rows);
    }),

  /** ‖rᴴ·A‖ / (‖A‖ ‖B‖ max(m, n, right-hand sides) ε), where r = B − A·X */
  leastSquares: (a: MatrixInput, x: Columns, b: Columns, options: Options = {}): Promise<number> =>
    perform(options, function* (call) {
      const [matrix, right] = [toMatrix('A', a), toColumns('B', b)];
      const scale = unitScale(norm(right));
      const r = named(
        'r',
        scaleRows(yield* residual(call, right, matrix, toColumns('X', x)), () => scale),
      );
      const error = yield* residual(call, named('0', zeros(r.cols, matrix.cols)), r, matrix, {
        adjointA: true,
      });
      return ratio(
        norm(error),
        norm(matrix),
        scale * norm(right),
        Math.max(matrix.rows, matrix.cols, right.cols),
      );
    }),
};
