// LAPACK's test ratios, with the products done by the library itself so that large results can be checked.
import { multiply, type MultiplyOptions } from '@tilewise/dag';
import { TilewiseError, type View } from '@tilewise/tiles';
import { perform } from './call/perform.js';
import type { Steps } from './call/steps.js';
import type { Workspace } from './call/workspace.js';
import { toColumns, toMatrix, toSquare } from './input/forms.js';
import { Operand } from './input/operand.js';
import { cut } from './input/tiles.js';
import type { MatrixInput, VectorInput } from './input/types.js';
import { largest } from './layout/blocks.js';
import { inMemory, load } from './layout/load.js';
import { completed, gathered } from './layout/store.js';
import {
  copyOf,
  identity,
  measure,
  padded,
  rowOf,
  scaleColumns,
  scaleRows,
  select,
  unitScale,
  zeros,
} from './layout/whole.js';
import type { CholeskyOptions, Options } from './options.js';
import { continued, costOf, NO_PLAN, realFlops } from './plan/plan.js';
import type { Eigenvectors } from './spectral/eigh.js';
import type { Svd } from './spectral/svd.js';

const EPSILON = 2 ** -53;
const TILE = 384;
const PLAN = continued({ ...NO_PLAN, method: 'check', tile: TILE, tileRows: TILE }, 0);

function columnNorms(work: Workspace, operand: Operand): Float64Array {
  const a = inMemory(work, operand);
  if (!a.plane) return rowOf(work, measure(work, a), 0);
  const [imaginary, sums] = [a.part(true), new Float64Array(a.cols)];
  for (let i = 0; i < a.rows; i++)
    for (let j = 0; j < a.cols; j++) sums[j] += Math.hypot(a.get(i, j), imaginary.get(i, j));
  return sums;
}

const norm = (work: Workspace, a: Operand): number => largest(columnNorms(work, a));

/** Dividing by each in turn keeps extreme norms from overflowing. An exact result gives 0. */
const ratio = (error: number, ...divisors: number[]): number =>
  error === 0 ? 0 : divisors.reduce((quotient, divisor) => quotient / divisor, error) / EPSILON;

/** C − op(A)·op(B). */
function* residual(
  work: Workspace,
  c: Operand,
  a: Operand,
  b: Operand,
  options: MultiplyOptions = {},
): Steps<Operand> {
  const [left, right] = [options.adjointA ? a.adjoint() : a, options.adjointB ? b.adjoint() : b];
  if (c.rows !== left.rows || left.cols !== right.rows || c.cols !== right.cols) {
    const shapes = [a, b, c].map(({ name, rows, cols }) => `${name} is ${rows} x ${cols}`);
    throw new TilewiseError('SHAPE', `The shapes do not fit: ${shapes.join(', ')}.`);
  }
  const complex = a.complex || b.complex || c.complex;
  const count = Math.ceil(c.rows / TILE) * Math.ceil(c.cols / TILE);
  const cost = costOf(work.machine, realFlops(complex, 2 * a.rows * a.cols * c.cols), 0, count, count);
  work.prepareFor(cost);
  const all = [a, b, c].map((each, k) => {
    const tiles = work.memory.tiles({
      rowStarts: cut(each.rows, TILE),
      colStarts: cut(each.cols, TILE),
      complex: k < 2 ? each.complex : complex,
    });
    load(work, each, tiles);
    return tiles;
  });
  const how = { ...options, alpha: -1, accumulate: true };
  yield* work.run(
    { names: ['A', 'B', 'C'], list: (tasks, [A, B, C]) => multiply(tasks, A, B, C, how) },
    all,
    cost,
  );
  const result = Operand.of('The residual', gathered(work, all[2], 'general'));
  for (const tiles of all) work.memory.discard(tiles);
  return result;
}

function check(options: Options, steps: (work: Workspace) => Steps<number>): Promise<number> {
  const honours = [
    'adjoint',
    'full',
    'into',
    'largest',
    'rankTolerance',
    'refine',
    'standardErrors',
    'triangle',
  ] as const;
  return perform(
    { honours, steps: (work, reporter) => (reporter.follow(PLAN), steps(work)) },
    options,
    undefined,
    undefined,
  );
}

const whole = (work: Workspace, a: MatrixInput, { triangle }: CholeskyOptions): Operand =>
  completed(work, toSquare('A', a), triangle, TILE);

const unit = (work: Workspace, n: number): Operand => Operand.of('I', identity(work, n, false));

const ownCopy = (work: Workspace, a: Operand): View => copyOf(work, inMemory(work, a));

function* spectralRatio(work: Workspace, a: Operand, { u, values, v }: Svd<MatrixInput>): Steps<number> {
  const left = Operand.of(
    'U·Σ',
    scaleColumns(ownCopy(work, toMatrix('U', u)), (j) => values[j]),
  );
  const right = toMatrix('V', v);
  const error = yield* values.length < Math.min(a.rows, a.cols)
    ? residual(work, left, a, right)
    : residual(work, a, left, right, { adjointB: true });
  return ratio(norm(work, error), norm(work, a), Math.max(a.rows, a.cols));
}

type Columns = MatrixInput | VectorInput;

/** How far a result is from exact, in units of the rounding that it is allowed. Under 30 is a pass. */
export const testRatio = {
  /** ‖L·Lᴴ − A‖ / (n ‖A‖ ε) */
  cholesky: (a: MatrixInput, l: MatrixInput, options: CholeskyOptions = {}): Promise<number> =>
    check(options, function* (work) {
      const [matrix, factor] = [whole(work, a, options), toMatrix('L', l)];
      const error = yield* residual(work, matrix, factor, factor, { adjointB: true });
      return ratio(norm(work, error), norm(work, matrix), matrix.rows);
    }),

  /** ‖L·U − P·A‖ / (n ‖A‖ ε), where row i of P·A is row `permutation[i]` of A */
  lu: (
    a: MatrixInput,
    l: MatrixInput,
    u: MatrixInput,
    permutation: ArrayLike<number>,
    options: Options = {},
  ): Promise<number> =>
    check(options, function* (work) {
      const matrix = toMatrix('A', a);
      const permuted = Operand.of('P·A', select(work, inMemory(work, matrix), permutation));
      const error = yield* residual(work, permuted, toMatrix('L', l), toMatrix('U', u));
      return ratio(norm(work, error), norm(work, matrix), matrix.cols);
    }),

  /** ‖b − A·x‖ / (‖A‖ ‖x‖ ε), for the worst column */
  solve: (a: MatrixInput, x: Columns, b: Columns, options: CholeskyOptions = {}): Promise<number> =>
    check(options, function* (work) {
      const [matrix, answer] = [whole(work, a, options), toColumns('X', x)];
      const errors = columnNorms(work, yield* residual(work, toColumns('B', b), matrix, answer));
      const [size, sizes] = [norm(work, matrix), columnNorms(work, answer)];
      return largest(errors.map((error, j) => ratio(error, size * sizes[j])));
    }),

  /** ‖I − A·X‖ / (n ‖A‖ ‖X‖ ε) */
  inverse: (a: MatrixInput, x: MatrixInput, options: CholeskyOptions = {}): Promise<number> =>
    check(options, function* (work) {
      const [matrix, answer] = [whole(work, a, options), toMatrix('X', x)];
      const error = yield* residual(work, unit(work, matrix.rows), matrix, answer);
      return ratio(norm(work, error), norm(work, matrix) * norm(work, answer), matrix.rows);
    }),

  /** ‖R − Qᴴ·A‖ / (m ‖A‖ ε), for the economy Q or the full one */
  qr: (a: MatrixInput, q: MatrixInput, r: MatrixInput, options: Options = {}): Promise<number> =>
    check(options, function* (work) {
      const [matrix, unitary, triangle] = [toMatrix('A', a), toMatrix('Q', q), toMatrix('R', r)];
      const tall = Operand.of(
        'R',
        padded(work, inMemory(work, triangle), Math.max(triangle.rows, unitary.cols)),
      );
      const error = yield* residual(work, tall, unitary, matrix, { adjointA: true });
      return ratio(norm(work, error), norm(work, matrix), matrix.rows);
    }),

  /** ‖A − V·Λ·Vᴴ‖ / (n ‖A‖ ε), or with fewer than n vectors ‖A·V − V·Λ‖ / (n ‖A‖ ε) */
  eigh: (
    a: MatrixInput,
    { values, vectors }: Eigenvectors<MatrixInput>,
    options: CholeskyOptions = {},
  ): Promise<number> =>
    check(options, (work) =>
      spectralRatio(work, whole(work, a, options), { u: vectors, values, v: vectors }),
    ),

  /** ‖A − U·Σ·Vᴴ‖ / (max(m, n) ‖A‖ ε), or with fewer than min(m, n) values ‖A·V − U·Σ‖ over the same */
  svd: (a: MatrixInput, triplets: Svd<MatrixInput>, options: Options = {}): Promise<number> =>
    check(options, (work) => spectralRatio(work, toMatrix('A', a), triplets)),

  /** ‖C − A·B‖ / (k ‖A‖ ‖B‖ ε), against the classical product, for k terms in each sum */
  multiply: (a: MatrixInput, b: Columns, c: Columns, options: Options = {}): Promise<number> =>
    check(options, function* (work) {
      const [left, right] = [toMatrix('A', a), toColumns('B', b)];
      const error = yield* residual(work, toColumns('C', c), left, right);
      return ratio(norm(work, error), norm(work, left), norm(work, right), left.cols);
    }),

  /** ‖I − Qᴴ·Q‖ / (m ε) */
  orthogonality: (q: MatrixInput, options: Options = {}): Promise<number> =>
    check(options, function* (work) {
      const unitary = toMatrix('Q', q);
      const error = yield* residual(work, unit(work, unitary.cols), unitary, unitary, { adjointA: true });
      return ratio(norm(work, error), unitary.rows);
    }),

  /** ‖rᴴ·A‖ / (‖A‖ ‖B‖ max(m, n, right-hand sides) ε), where r = B − A·X */
  leastSquares: (a: MatrixInput, x: Columns, b: Columns, options: Options = {}): Promise<number> =>
    check(options, function* (work) {
      const [matrix, right] = [toMatrix('A', a), toColumns('B', b)];
      const scale = unitScale(norm(work, right));
      const r = Operand.of(
        'r',
        scaleRows(ownCopy(work, yield* residual(work, right, matrix, toColumns('X', x))), scale),
      );
      const error = yield* residual(
        work,
        Operand.of('0', zeros(work, r.cols, matrix.cols, false)),
        r,
        matrix,
        { adjointA: true },
      );
      const longest = Math.max(matrix.rows, matrix.cols, right.cols);
      return ratio(norm(work, error), norm(work, matrix), scale * norm(work, right), longest);
    }),
};
