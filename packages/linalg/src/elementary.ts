// Operations that are one pass over their entries. They need no plan and no threads, so they return at once.
import { loadKernels } from '@tilewise/kernels';
import { show, TilewiseError, wholeView, type DenseMatrix, type View } from '@tilewise/tiles';
import { warnOfIgnored, type Honoured } from './call/ignored.js';
import { Reporter } from './call/reporter.js';
import { toColumns } from './input/forms.js';
import { newMatrix, type Matrix } from './input/matrix.js';
import type { Operand } from './input/operand.js';
import { overlaps, toTarget } from './input/out.js';
import type { Answer, Columns, Result, Untyped } from './input/types.js';
import { asAnswer } from './layout/store.js';
import { checkOptions, NO_OPTIONS, type AddOptions, type Options } from './options.js';

/** WebAssembly copies what a kernel works on, so it gets about so many entries at a time. */
const PIECE_ENTRIES = 2 ** 18;

const ADD_HONOURS: Honoured = ['alpha', 'beta', 'out'];

function check(options: Options, honoured: Honoured): void {
  if (options === NO_OPTIONS) return;
  checkOptions(options);
  options.signal?.throwIfAborted();
  // There is no report for a warning to go into.
  warnOfIgnored(
    options,
    honoured,
    new Reporter(options.onReport ? { onWarning: options.onWarning } : options),
  );
}

function copyOf(a: View, options: Options): Matrix {
  const copy = newMatrix(a.rows, a.cols, a.plane !== 0);
  inPieces('copy', [a, wholeView(copy)], options);
  return copy;
}

/** A source's block lasts only until its next one. */
const viewOf = (a: Operand, options: Options): View =>
  a.view ?? wholeView(copyOf(a.block(0, 0, a.rows, a.cols), options));

function inPieces(
  kernel: string,
  views: View[],
  { backend }: Options,
  args?: { alpha: number; beta: number },
): void {
  const kernels = backend ? loadKernels({ backend }) : loadKernels();
  const { rows, cols } = views[0];
  if (kernels.backend === 'native' || rows * cols <= PIECE_ENTRIES)
    return void kernels.run(kernel, views, args);
  const height = Math.ceil(PIECE_ENTRIES / cols);
  for (let i = 0; i < rows; i += height)
    kernels.run(
      kernel,
      views.map((view) => view.block(i, 0, Math.min(height, rows - i), cols)),
      args,
    );
}

/** Aᵀ, which conjugates nothing. A vector becomes one row. */
export function transpose<A extends Columns>(a: A, options: Options = NO_OPTIONS): Result<A> {
  check(options, []);
  return copyOf(viewOf(toColumns('A', a), options).transpose(), options) as Result<A>;
}

/** An operand that is the target itself is read entry by entry before it is written. Any other overlap needs a copy. */
function apartFrom(target: DenseMatrix, sum: View, a: View, options: Options): View {
  const isSame =
    a.store.data === target.data &&
    a.store.imag?.data === target.imag &&
    a.offset === 0 &&
    a.rowStride === sum.rowStride &&
    a.colStride === sum.colStride;
  return isSame || !overlaps(target, a) ? a : wholeView(copyOf(a, options));
}

/** alpha·A + beta·B, where both factors are 1 unless given. A matrix whose factor is 0 is not read. */
export function add<A extends Columns, B extends Columns, O extends Matrix | Float64Array = never>(
  a: A,
  b: B,
  options: AddOptions<O> = NO_OPTIONS,
): [O] extends [never] ? Answer<B, A> : O {
  check(options, ADD_HONOURS);
  const { alpha = 1, beta = 1, out } = options;
  const left = toColumns('A', a);
  const right = toColumns('B', b);
  const { rows, cols } = left;
  if (right.rows !== rows || right.cols !== cols)
    throw new TilewiseError(
      'SHAPE',
      `A is ${rows} x ${cols}, so B must be too, but is ${right.rows} x ${right.cols}.`,
    );
  const complex = left.complex || right.complex;
  const target = out === undefined ? newMatrix(rows, cols, complex) : toTarget(out, rows, cols, complex);
  const views = [viewOf(left, options), viewOf(right, options), wholeView(target)];
  for (let k = 0; out && k < 2; k++) views[k] = apartFrom(target, views[2], views[k], options);
  inPieces('add', views, options, { alpha, beta });
  return (out ?? asAnswer(right, target as Matrix)) as Untyped;
}

/** The identity of order n. */
export function identity(n: number): Matrix {
  if (!Number.isInteger(n) || n < 0)
    throw new TilewiseError('SHAPE', `The order must be a whole number, 0 or more, not ${show(n)}.`);
  const result = newMatrix(n, n, false);
  for (let i = 0; i < n; i++) result.data[i * (n + 1)] = 1;
  return result;
}
