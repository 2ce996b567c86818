import { TilewiseError } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import { toColumns, toMatrix } from '../input/forms.js';
import type { Operand } from '../input/operand.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../input/types.js';
import { asAnswer, newResult, store } from '../layout/store.js';
import { NO_OPTIONS, type MultiplyOptions } from '../options.js';
import { multiplyInPlace, type Symmetry } from './in-place.js';
import { planInPlace, planTiled } from './plan.js';
import { multiplyTiled } from './tiled.js';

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

const MULTIPLY: Operation<MatrixInput, unknown, MultiplyOptions, Untyped> = {
  honours: ['into'],
  *steps(work, reporter, options, left, right) {
    const a = toMatrix('A', left);
    const b = toColumns('B', right);
    if (a.cols !== b.rows)
      throw new TilewiseError(
        'SHAPE',
        `A has ${a.cols} columns, so B must have as many rows, but has ${b.rows}.`,
      );
    const { strassen, tile, cluster, into } = options;
    if (strassen && cluster)
      throw new TilewiseError('OPTION', 'Across ranks, the product is classical: leave out strassen.');
    const symmetry = strassen && strassen !== 'auto' ? undefined : symmetryOf(a, b);
    const product = {
      rows: a.rows,
      terms: a.cols,
      cols: b.cols,
      complex: a.complex || b.complex,
      half: symmetry !== undefined,
    };

    // Recursion never pays on a product that is brief or thin.
    const isFree = !tile && !cluster && !into && (!strassen || strassen === 'auto');
    const inPlace = isFree && a.view && b.view && planInPlace(work.machine, product);
    if (inPlace) {
      const result = newResult(work, a.rows, b.cols, product.complex);
      multiplyInPlace(work, a.view, b.view, result, reporter.follow(inPlace), symmetry);
      return asAnswer(b, result);
    }
    // Half of the classical product is less than Strassen-Winograd's whole.
    const plan = reporter.follow(planTiled(work.machine, product, symmetry ? { tile } : options));
    const tiles = yield* multiplyTiled(work, reporter, a, b, plan, symmetry);
    const { matrix } = store(work, tiles, {
      form: symmetry,
      rows: a.rows,
      cols: b.cols,
      unchecked: true,
      into,
    });
    return into ? (matrix as Untyped) : asAnswer(b, matrix);
  },
};

/** A·B. NaN and infinity are allowed, and spread as they do in plain arithmetic. */
export function multiply<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: MultiplyOptions = NO_OPTIONS,
): Promise<Answer<B, A>> {
  return perform(MULTIPLY, options, a, b);
}

export function multiplySync<B extends Columns, A extends MatrixInput = MatrixInput>(
  a: A,
  b: B,
  options: MultiplyOptions = NO_OPTIONS,
): Answer<B, A> {
  return performSync(MULTIPLY, options, a, b);
}
