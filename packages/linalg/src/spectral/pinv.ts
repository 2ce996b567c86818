// The pseudoinverse V·Σ⁺·Uᴴ, where Σ⁺ has the reciprocal of each singular value that is not negligible.
import { multiply } from '@tilewise/dag';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Job } from '../call/steps.js';
import { toMatrix } from '../input/forms.js';
import { cut, Tiles } from '../input/tiles.js';
import type { MatrixInput, Result, Untyped } from '../input/types.js';
import { loadDiagonal } from '../layout/load.js';
import { runAndStore } from '../layout/store.js';
import { columnRange, scaleColumns } from '../layout/whole.js';
import { NO_OPTIONS, type PseudoinverseOptions } from '../options.js';
import { costOf, evenSide, realFlops } from '../plan/plan.js';
import { decompose } from './decompose.js';

/** The side of a tile of the product, and the entries of one of a thin product. */
const [TILE, THIN_TILE_ENTRIES] = [288, 2 ** 15];

const PRODUCT: Job = {
  key: 'pseudoinverse',
  names: ['V', 'U', 'X'],
  list: (tasks, [V, U, X]) => multiply(tasks, V, U, X, { adjointB: true }),
};

const PINV: Operation<MatrixInput, void, PseudoinverseOptions, Untyped> = {
  honours: ['largest', 'rankTolerance', 'into'],
  *steps(work, reporter, options, input) {
    const a = toMatrix('A', input);
    const { values, u, v } = yield* decompose(work, reporter, options, a, true);
    work.memory.discardAllBut(u, v);
    const least = (options.rankTolerance ?? Math.max(a.rows, a.cols, 8) * Number.EPSILON) * values[0];
    let rank = 0;
    while (values[rank] > least) rank++;
    reporter.explain(`${rank} of ${values.length} singular values count.`);
    const flops = realFlops(a.complex, 2 * a.rows * a.cols * rank);
    reporter.count(flops);

    const side = Math.max(TILE, THIN_TILE_ENTRIES / Math.max(1, values.length));
    const [rowStarts, termStarts, colStarts] = [a.cols, rank, a.rows].map((length) =>
      cut(length, evenSide(length, side)),
    );
    const count = (rowStarts.length - 1) * (colStarts.length - 1);
    const cost = costOf(work.machine, flops, 0, count, count);
    work.prepareFor(cost);
    const x = work.memory.tiles({ rowStarts, colStarts, complex: a.complex, everywhere: true });
    if (rank === 0) loadDiagonal(work, x, 0);
    const left = scaleColumns(columnRange(v!, 0, rank), (j) => 1 / values[j]);
    const matrices = [
      Tiles.over(left, rowStarts, termStarts),
      Tiles.over(columnRange(u!, 0, rank), colStarts, termStarts),
      x,
    ];
    return (yield* runAndStore(work, PRODUCT, matrices, x, cost, { into: options.into })).matrix as Untyped;
  },
};

/** The Moore-Penrose pseudoinverse of any matrix. */
export function pinv<A extends MatrixInput>(
  a: A,
  options: PseudoinverseOptions = NO_OPTIONS,
): Promise<Result<A>> {
  return perform(PINV, options, a, undefined);
}

export function pinvSync<A extends MatrixInput>(a: A, options: PseudoinverseOptions = NO_OPTIONS): Result<A> {
  return performSync(PINV, options, a, undefined);
}
