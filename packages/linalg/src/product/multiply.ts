import { TilewiseError, wholeView, type DenseMatrix } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { toColumns, toMatrix } from '../input/forms.js';
import { newMatrix, type Matrix } from '../input/matrix.js';
import type { Operand } from '../input/operand.js';
import { overlaps, toTarget } from '../input/out.js';
import type { Answer, Columns, MatrixInput, Result, Untyped } from '../input/types.js';
import { blocksOf } from '../layout/blocks.js';
import { asAnswer, store } from '../layout/store.js';
import { clear, copy, copyOf } from '../layout/whole.js';
import { NO_OPTIONS, type MultiplyOptions } from '../options.js';
import { multiplyInPlace, type Symmetry } from './in-place.js';
import { planInPlace, planTiled, type Product as Shape, type ProductPlan } from './plan.js';
import { multiplyInto, multiplyTiled } from './tiled.js';

/** Below this order, mirroring a triangle takes as long as the other half of the product would. */
const LEAST_HALVED = 16;

/** A and B may be one array read both ways, and then half of the product is enough. */
function symmetryOf({ view: a }: Operand, { view: b }: Operand): Symmetry {
  if (!a || !b || a.rows < LEAST_HALVED || a.rows !== b.cols || a.offset !== b.offset || a.plane !== b.plane)
    return undefined;
  const isSame = a.store.data === b.store.data && a.store.imag?.data === b.store.imag?.data;
  if (!isSame || a.rowStride !== b.colStride || a.colStride !== b.rowStride) return undefined;
  return a.conjugated === b.conjugated ? 'symmetric' : 'hermitian';
}

const OVERWRITE = { overwrite: true };

const isOneTask = (plan: ProductPlan, { rows, terms, cols, half }: Shape): boolean =>
  !half && plan.seconds === 0 && plan.tileRows === rows && plan.depth === terms && plan.tile === cols;

/** A·B, in `out` or a new matrix, or in the sink `into`. */
function* productOf(
  work: Workspace,
  reporter: Reporter,
  options: MultiplyOptions,
  a: Operand,
  b: Operand,
  symmetry: Symmetry,
): Steps<DenseMatrix> {
  const { strassen, tile, cluster, into } = options;
  if (strassen && cluster)
    throw new TilewiseError('OPTION', 'Across ranks, the product is classical: leave out strassen.');
  if (options.out && into) throw new TilewiseError('OPTION', 'A result goes to out or to into, not to both.');
  const product = {
    rows: a.rows,
    terms: a.cols,
    cols: b.cols,
    complex: a.complex || b.complex,
    half: symmetry !== undefined,
  };
  const out = options.out && toTarget(options.out, a.rows, b.cols, product.complex);

  // Recursion never pays on a product that is brief or thin.
  const isFree = !tile && !cluster && !into && (!strassen || strassen === 'auto');
  const inPlace = isFree && a.view && b.view && planInPlace(work.machine, product);
  if (inPlace) {
    const result = out ?? newMatrix(a.rows, b.cols, product.complex);
    const left = out && overlaps(out, a.view) ? copyOf(work, a.view) : a.view;
    const right = out && overlaps(out, b.view) ? copyOf(work, b.view) : b.view;
    if (out && a.cols === 0) clear(work, wholeView(out));
    reporter.follow(inPlace);
    if (isOneTask(inPlace, product) && !options.trace) {
      // Listing a single task would take longer than a tiny product does.
      work.kernels.run('gemm', [left, right, wholeView(result)], OVERWRITE);
      reporter.ranInOrder(1);
    } else multiplyInPlace(work, left, right, wholeView(result), inPlace, symmetry);
    return result;
  }
  // Half of the classical product is less than Strassen-Winograd's whole.
  const plan = reporter.follow(planTiled(work.machine, product, symmetry ? { tile } : options));
  // Summing by rows rounds differently, and a given tile promises the same bits wherever the result goes.
  if (work.memory.lends && tile === undefined && !plan.strassen && !symmetry && !into && !out) {
    const result = newMatrix(a.rows, b.cols, product.complex);
    yield* multiplyInto(work, a, b, wholeView(result), plan);
    return result;
  }
  const tiles = yield* multiplyTiled(work, reporter, a, b, plan, symmetry);
  for (const { tile, row, col } of symmetry === 'hermitian' && tiles.complex ? blocksOf(tiles, 'lower') : [])
    if (row === col) clear(work, tile.part(true).upper());
  const how = { form: symmetry, rows: a.rows, cols: b.cols, unchecked: true, into };
  // Ranks gather a result by adding up whole arrays.
  if (!out || tiles.replicated) return store(work, tiles, { ...how, out }).matrix;
  copy(work, wholeView(out), wholeView(store(work, tiles, how).matrix));
  return out;
}

const MULTIPLY: Operation<MatrixInput, unknown, MultiplyOptions, Untyped> = {
  honours: ['into', 'out', 'adjointA', 'adjointB'],
  *steps(work, reporter, options, left, right) {
    const { adjointA, adjointB, strassen } = options;
    // A vector is a column, and its adjoint a row. Without either adjoint, it is unclear which a first one is.
    const given = adjointA || adjointB ? toColumns('A', left) : toMatrix('A', left);
    const a = adjointA ? given.adjoint() : given;
    const b = adjointB ? toColumns('B', right).adjoint() : toColumns('B', right);
    if (a.cols !== b.rows) {
      const [first, second] = [adjointA ? 'Aᴴ' : 'A', adjointB ? 'Bᴴ' : 'B'];
      throw new TilewiseError(
        'SHAPE',
        `${first} has ${a.cols} columns, so ${second} must have as many rows, but has ${b.rows}.`,
      );
    }
    const result = yield* productOf(
      work,
      reporter,
      options,
      a,
      b,
      strassen && strassen !== 'auto' ? undefined : symmetryOf(a, b),
    );
    return (options.out ?? (options.into ? result : asAnswer(b, result as Matrix))) as Untyped;
  },
};

const GRAM: Operation<Columns, void, MultiplyOptions, Untyped> = {
  honours: ['into', 'out'],
  *steps(work, reporter, options, input) {
    const a = toColumns('A', input);
    const result = yield* productOf(
      work,
      reporter,
      options.strassen ? { ...options, strassen: 0 } : options,
      a.adjoint(),
      a,
      'hermitian',
    );
    return (options.out ?? result) as Untyped;
  },
};

/** The `out` of the options `O`, if they have one. Options of type `any` are taken to have none. */
type OutOr<O, Else> = 0 extends 1 & O ? Else : O extends { out: infer Out extends object } ? Out : Else;

/** A vector for a vector, unless that is turned into a row. */
export type Product<A, B, O> = OutOr<
  O,
  0 extends 1 & O ? Answer<B, A> : O extends { adjointB: true } ? Result<A> & Result<B> : Answer<B, A>
>;

/** A·B, or with their adjoints. NaN and infinity are allowed, and spread as they do in plain arithmetic. */
export function multiply<
  B extends Columns,
  A extends Columns = MatrixInput,
  const O extends MultiplyOptions = MultiplyOptions,
>(a: A, b: B, options?: O): Promise<Product<A, B, O>> {
  return perform(MULTIPLY, options === undefined ? NO_OPTIONS : options, a as MatrixInput, b);
}

export function multiplySync<
  B extends Columns,
  A extends Columns = MatrixInput,
  const O extends MultiplyOptions = MultiplyOptions,
>(a: A, b: B, options?: O): Product<A, B, O> {
  return performSync(MULTIPLY, options === undefined ? NO_OPTIONS : options, a as MatrixInput, b);
}

/** Aᴴ·A, exactly Hermitian, for half the work of `multiply`. */
export function gram<A extends Columns, const O extends MultiplyOptions = MultiplyOptions>(
  a: A,
  options?: O,
): Promise<OutOr<O, Result<A>>> {
  return perform(GRAM, options === undefined ? NO_OPTIONS : options, a, undefined);
}

export function gramSync<A extends Columns, const O extends MultiplyOptions = MultiplyOptions>(
  a: A,
  options?: O,
): OutOr<O, Result<A>> {
  return performSync(GRAM, options === undefined ? NO_OPTIONS : options, a, undefined);
}
