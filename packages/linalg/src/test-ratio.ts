// LAPACK's test ratios, with the products done by the library itself so that large results can be checked.
import { multiply, type MultiplyOptions } from '@tilewise/dag';
import { allocate, denseView, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from './call/call.js';
import { perform } from './call/perform.js';
import { toColumns, toMatrix, toSquare, type MatrixInput, type Operand, type VectorInput } from './input.js';
import { largest } from './layout/blocks.js';
import { load, loadHermitian } from './layout/load.js';
import { store } from './layout/store.js';
import type { CholeskyOptions } from './options.js';
import { planSquare } from './plan/plan.js';

const EPSILON = 2 ** -53;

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

function identity(n: number): Operand {
  const data = allocate(n * n, 'An identity matrix');
  for (let i = 0; i < n; i++) data[i * (n + 1)] = 1;
  return { name: 'I', rows: n, cols: n, data };
}

/** C − op(A)·op(B). */
function* residual(
  call: Call,
  c: Operand,
  a: Operand,
  b: Operand,
  options: MultiplyOptions = {},
): Steps<Operand> {
  const { tile } = planSquare(call, 'check', Math.max(a.rows, a.cols), 2 * a.rows * a.cols * c.cols);
  const tiles = (m: Operand, complex = false): TileMatrix => load(call, m, { tileRows: tile, complex }).tiles;
  const all = { A: tiles(a), B: tiles(b), C: tiles(c, !!(a.imag || b.imag)) };
  yield* call.run(all, (graph, { A, B, C }) =>
    multiply(graph, A, B, C, { ...options, alpha: -1, accumulate: true }),
  );
  const result = store(call, all.C, { unchecked: true });
  Object.values(all).forEach((each) => call.discard(each));
  return { name: 'The residual', ...result };
}

/** The square matrix that the options mean: with a named triangle, its Hermitian completion. */
function whole(call: Call, input: MatrixInput): Operand {
  const a = toSquare('A', input);
  const { triangle } = call.options as CholeskyOptions;
  if (!triangle) return a;
  planSquare(call, 'check', a.rows, 0);
  return {
    name: 'A',
    ...store(call, loadHermitian(call, a, triangle, Infinity).tiles, { form: 'hermitian' }),
  };
}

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
      const error = norm(yield* residual(call, identity(matrix.rows), matrix, answer));
      return ratio(error, norm(matrix) * norm(answer), matrix.rows);
    }),
};
