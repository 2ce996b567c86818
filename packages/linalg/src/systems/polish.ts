// Refinement in working precision. It makes X the exact solution for a matrix and a right-hand side that are each within
// a few roundings of those given, entry by entry (Skeel, 1980). Its measure is the largest |B − A·X| / (|A|·|X| + |B|).
import { multiply } from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operator } from '../condition/estimate.js';
import { cut, Tiles } from '../input/tiles.js';
import { stripOf, sweepCost } from '../layout/columns.js';
import { addTo, copy } from '../layout/whole.js';

const ROUNDING = 2 ** -53;
const MOST_STEPS = 5;

/** With so few columns a step is cheap beside the factorization, and is taken above so many roundings. */
const [FEW_COLUMNS, FEW_ROUNDINGS] = [4, 4];

/** With more, a step is taken only above half of what is promised: this many roundings, or n if that is more. */
const PROMISED_ROUNDINGS = 100;

/** Then |A|·|X| is first bounded from below by one in so many of its terms. */
const SAMPLE = 8;

/** A correction after an error so small leaves |A|·|X| as it was. */
const SETTLED = 1e-10;

const SUBTRACT = { alpha: -1, accumulate: true };

const RESIDUAL: Job = {
  key: 'residual',
  names: ['A', 'X', 'R'],
  list: (tasks, grids) => multiply(tasks, grids[0], grids[1], grids[2], SUBTRACT),
};

function sizesJob(step: number): Job {
  const args = Object.freeze({ step });
  return {
    key: `sizes ${step}`,
    names: ['A', 'X', 'sizes'],
    weights: 'unit',
    list(tasks, grids) {
      const [A, X, S] = grids;
      for (let k = 0; k < A.cols; k++) {
        for (let j = 0; j < S.cols; j++) {
          for (let i = 0; i < S.rows; i++)
            tasks.add('gemmSizes', { reads: [A.at(i, k), X.at(k, j)], updates: S.at(i, j), args });
        }
      }
    },
  };
}

const [ALL_SIZES, SOME_SIZES] = [sizesJob(1), sizesJob(SAMPLE)];

function withMatrix(work: Workspace, job: Job, a: Tiles, x: View, result: View): Steps<void> {
  const sweep = {
    entries: a.rows * a.cols,
    tasks: a.views.length,
    width: a.down,
    tile: a.colStarts[1],
    complex: a.complex,
  };
  const strips = cut(x.cols, stripOf(sweep, x.cols));
  return work.run(
    job,
    [a, Tiles.over(x, a.colStarts, strips), Tiles.over(result, a.rowStarts, strips)],
    sweepCost(work.machine, sweep, x.cols),
  );
}

function takeSizes(to: View, from: View): View {
  const target = to.store.data;
  const source = from.store.data;
  for (let j = 0; j < to.cols; j++) {
    for (let out = to.index(0, j), at = from.index(0, j), end = at + to.rows; at < end; at++, out++)
      target[out] = Math.abs(source[at]) + (from.plane ? Math.abs(source[at + from.plane]) : 0);
  }
  return to;
}

function worstQuotient(r: View, sizes: View): number {
  const residuals = r.store.data;
  const limits = sizes.store.data;
  let worst = 0;
  for (let j = 0; j < r.cols; j++) {
    for (let at = r.index(0, j), other = sizes.index(0, j), end = at + r.rows; at < end; at++, other++) {
      const size = Math.abs(residuals[at]) + (r.plane ? Math.abs(residuals[at + r.plane]) : 0);
      // A residual that overflowed cannot correct anything.
      if (!(size < Infinity)) return 0;
      if (size > worst * limits[other]) worst = size / limits[other];
    }
  }
  return worst;
}

/** Improves X in place, given the tiles of A and a way to solve with it. */
export function* polish(
  work: Workspace,
  reporter: Reporter,
  a: Tiles,
  inverse: Operator,
  b: View,
  x: View,
): Steps<void> {
  const { rows, cols } = x;
  if (rows * cols === 0) return;
  const isCheap = cols <= FEW_COLUMNS;
  const enough = ROUNDING * (isCheap ? FEW_ROUNDINGS : Math.max(rows, PROMISED_ROUNDINGS) / 2);
  const r = work.memory.matrix(rows, cols, x.plane !== 0);
  const sizes = work.memory.matrix(rows, cols, false);
  const sizesOfX = work.memory.matrix(rows, cols, false);
  let job: Job | undefined = isCheap || rows < SAMPLE * SAMPLE ? ALL_SIZES : SOME_SIZES;
  let steps = 0;
  for (let previous = Infinity; steps < MOST_STEPS; steps++) {
    yield* withMatrix(work, RESIDUAL, a, x, copy(work, r, b));
    if (job) yield* withMatrix(work, job, a, takeSizes(sizesOfX, x), takeSizes(sizes, b));
    let error = worstQuotient(r, sizes);
    if (error > enough && job === SOME_SIZES) {
      yield* withMatrix(work, ALL_SIZES, a, sizesOfX, takeSizes(sizes, b));
      error = worstQuotient(r, sizes);
    }
    if (error <= enough || error > previous / 2) break;
    yield* inverse.apply(r, false);
    addTo(work, x, 1, r);
    previous = error;
    job = error < SETTLED ? undefined : ALL_SIZES;
  }
  if (steps > 0)
    reporter.explain(`The answer was corrected ${steps === 1 ? 'once' : `${steps} times`} by its residual.`);
}
