// What follows from L without A: products with it, and the factor of A ± X·Xᴴ.
import * as dag from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { estimateNorm1 } from '../condition/estimate.js';
import { cut, Tiles } from '../input/tiles.js';
import { onColumns, triangleSweep } from '../layout/columns.js';
import { isLower, retile } from '../layout/load.js';
import { costOf, realFlops } from '../plan/plan.js';

/** The rotation of one pair of entries takes about as long as this many flops of a product. */
const FLOPS_A_ROTATION = 40;

const timesJob = (adjoint: boolean): Job => {
  const how = { adjoint };
  return {
    key: `times lower ${adjoint}`,
    names: ['L', 'B'],
    list: (tasks, grids) => dag.triangularMultiply(tasks, grids[0], grids[1], how),
  };
};

const updateJob = (downdate: boolean): Job => ({
  key: `update ${downdate}`,
  names: ['L', 'X', 'rotations'],
  weights: 'unit',
  list: (tasks, [L, X, G]) => dag.choleskyUpdate(tasks, L, X, G, { downdate }),
});

const [TIMES, TIMES_ADJOINT, UPDATE, DOWNDATE] = [
  timesJob(false),
  timesJob(true),
  updateJob(false),
  updateJob(true),
];

/** Overwrites X with L·X or Lᴴ·X. */
export function timesLower(work: Workspace, l: Tiles, x: View, adjoint: boolean): Steps<void> {
  return onColumns(work, adjoint ? TIMES_ADJOINT : TIMES, [l], triangleSweep(l, 1), x, l.rowStarts);
}

/** An estimate of ‖L·Lᴴ‖₁. */
export function normOf(work: Workspace, l: Tiles): Steps<number> {
  return estimateNorm1(work, {
    order: l.rows,
    complex: l.complex,
    *apply(x) {
      yield* timesLower(work, l, x, true);
      yield* timesLower(work, l, x, false);
    },
  });
}

export const updateCost = (work: Workspace, l: Tiles, columns: number): ReturnType<typeof costOf> =>
  costOf(
    work.machine,
    realFlops(l.complex, (FLOPS_A_ROTATION * l.rows * l.rows * columns) / 2),
    0,
    l.views.length / 2,
    l.down / 2,
  );

/** New tiles with the factor of L·Lᴴ ± X·Xᴴ, which outlive the call. X is overwritten. */
export function* updated(work: Workspace, l: Tiles, x: View, downdate: boolean): Steps<Tiles> {
  const { rowStarts, down } = l;
  const complex = x.plane !== 0;
  const next = work.memory.tiles({ rowStarts, colStarts: rowStarts, complex, keep: isLower, lasting: true });
  retile(work, l, next, 'lower');
  if (x.cols === 0) return next;
  const rotations = work.memory.tiles({
    rowStarts,
    colStarts: cut(2 * x.cols * down, 2 * x.cols),
    complex,
    keep: (i, j) => i === j,
  });
  yield* work.run(
    downdate ? DOWNDATE : UPDATE,
    [next, Tiles.over(x, rowStarts, [0, x.cols]), rotations],
    updateCost(work, l, x.cols),
  );
  return next;
}
