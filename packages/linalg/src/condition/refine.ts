// Iterative refinement. Residuals in double-double give nearly full accuracy wherever the condition number
// is well under 1/ε.
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operand } from '../input/operand.js';
import { cut, Tiles } from '../input/tiles.js';
import { largest } from '../layout/blocks.js';
import { load } from '../layout/load.js';
import { addTo, columnLengths, copyOf, scaleColumns, scaleRows, unitScale, zeros } from '../layout/whole.js';
import { costOf, realFlops } from '../plan/plan.js';
import type { Operator } from './estimate.js';

const MOST_STEPS = 12;

/** The entries in a tile of A, the most columns in one, and the right-hand sides that a task takes. */
const [TILE_ENTRIES, TILE_WIDTH, STRIP] = [2 ** 16, 256, 16];

/** A term in double-double takes about as long as this many flops of a product. */
const FLOPS_A_TERM = 100;

/** Gives B − R − op(A)·X, rounded once at the end. */
export type Residual = (b: View, r: View | undefined, x: View, adjoint: boolean) => Steps<View>;

const residualJob = (adjoint: boolean): Job => ({
  key: `residual ${adjoint}`,
  names: ['A', 'X', 'H', 'L'],
  weights: 'unit',
  list(tasks, [A, X, H, L]) {
    for (let c = 0; c < H.cols; c++) {
      for (let i = 0; i < H.rows; i++) {
        for (let k = 0; k < X.rows; k++) {
          const reads = [adjoint ? A.at(k, i) : A.at(i, k), X.at(k, c)];
          tasks.add('residual', { reads, updates: [H.at(i, c), L.at(i, c)], args: { adjoint } });
        }
      }
    }
  },
});

/** Knuth's two-sum: takes R from `high`, and leaves in `low`, which was zero, what rounding drops. */
function subtractExactly(high: View, low: View, r: View): void {
  for (let j = 0; j < r.cols; j++) {
    for (let i = 0; i < r.rows; i++) {
      const before = high.get(i, j);
      const sum = before - r.get(i, j);
      const taken = sum - before;
      high.set(i, j, sum);
      low.set(i, j, before - (sum - taken) - (r.get(i, j) + taken));
    }
  }
}

/** Tiles A afresh, since its first copy became the factors. */
export function exactResiduals(work: Workspace, a: Operand): Residual {
  const width = Math.max(1, Math.min(a.cols, TILE_WIDTH));
  const [rowStarts, colStarts] = [cut(a.rows, Math.ceil(TILE_ENTRIES / width)), cut(a.cols, width)];
  const A = work.memory.tiles({ rowStarts, colStarts, complex: a.complex });
  load(work, a, A);
  return function* (b, r, x, adjoint) {
    const [outer, inner] = adjoint ? [colStarts, rowStarts] : [rowStarts, colStarts];
    const complex = a.complex || b.plane !== 0 || x.plane !== 0;
    const [high, low] = [copyOf(work, b, complex), zeros(work, b.rows, b.cols, complex)];
    if (r) subtractExactly(high, low, r);
    if (r?.plane) subtractExactly(high.part(true), low.part(true), r.part(true));
    const strips = cut(b.cols, STRIP);
    const matrices = [
      A,
      Tiles.over(x, inner, strips),
      Tiles.over(high, outer, strips),
      Tiles.over(low, outer, strips),
    ];
    const flops = realFlops(complex, FLOPS_A_TERM * a.rows * a.cols * b.cols);
    yield* work.run(
      residualJob(adjoint),
      matrices,
      costOf(work.machine, flops, 0, A.views.length, matrices[2].views.length),
    );
    addTo(work, high, 1, low);
    work.memory.discard(low);
    return high;
  };
}

/** The lengths of the columns of B − A·X. One whose exact terms overflow keeps its `estimate`. */
export function* residualNormsOf(
  work: Workspace,
  a: Operand,
  b: View,
  x: View,
  estimates: Float64Array,
): Steps<Float64Array> {
  const lengths = columnLengths(work, yield* exactResiduals(work, a)(b, undefined, x, false));
  return lengths.map((length, j) => (Number.isFinite(length) ? length : estimates[j]));
}

/**
 * Adds what `correct` gives to the unknowns until that stops shrinking. The first of them is the answer.
 * `weights` scale its rows so that they weigh alike.
 */
export function* refine(
  work: Workspace,
  reporter: Reporter,
  unknowns: View[],
  correct: (unknowns: View[]) => Steps<View[]>,
  weights: ArrayLike<number> | number = 1,
): Steps<View[]> {
  function sizes(x: View): Float64Array {
    const weighted = scaleRows(copyOf(work, x), weights);
    const lengths = columnLengths(work, weighted);
    work.memory.discard(weighted);
    return lengths;
  }
  let previous = Infinity;
  let steps = 0;
  while (steps < MOST_STEPS) {
    const corrections = yield* correct(unknowns);
    const lengths = sizes(unknowns[0]);
    const change = largest(
      sizes(corrections[0]).map((length, j) => (length === 0 ? 0 : length / Math.max(length, lengths[j]))),
    );
    if (!(change < previous)) break;
    unknowns.forEach((unknown, k) => addTo(work, unknown, 1, corrections[k]));
    for (const correction of corrections) work.memory.discard(correction);
    steps++;
    const slow = change > previous / 2;
    previous = change;
    if (change <= Number.EPSILON || slow) break;
  }
  if (steps === 0) reporter.warn('refinement overflowed, so the answer is not refined.');
  reporter.explain(`Refinement took ${steps} ${steps === 1 ? 'step' : 'steps'}.`);
  return unknowns;
}

/** Solves for B with its columns scaled to about `length`, which keeps the residuals' products in range. */
export function* balanced(
  work: Workspace,
  b: View,
  length: number,
  solve: (b: View) => Steps<View[]>,
): Steps<View[]> {
  const scales = columnLengths(work, b).map(unitScale);
  const grow = 1 / unitScale(length);
  const results = yield* solve(
    scaleRows(
      scaleColumns(copyOf(work, b), (j) => scales[j]),
      grow,
    ),
  );
  return results.map((result) => scaleColumns(result, (j) => 1 / scales[j] / grow));
}

/** Refines the solution of a square system, given a rough inverse. */
export function* refineSquare(
  work: Workspace,
  reporter: Reporter,
  a: Operand,
  b: View,
  inverse: Operator,
): Steps<View> {
  const residual = exactResiduals(work, a);
  function* solved(x: View): Steps<View[]> {
    yield* inverse.apply(x, false);
    return [x];
  }
  const [x] = yield* balanced(work, b, 1, function* (right) {
    return yield* refine(work, reporter, yield* solved(copyOf(work, right)), function* ([guess]) {
      return yield* solved(yield* residual(right, undefined, guess, false));
    });
  });
  return x;
}
