// A = L·Lᴴ in tiles, and solves with it.
import * as dag from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operator } from '../condition/estimate.js';
import type { Tiles } from '../input/tiles.js';
import { onColumns, triangleSweep, type Sweep } from '../layout/columns.js';
import type { CholeskyOptions } from '../options.js';
import type { Cost } from '../plan/plan.js';

const factorJob = ({ order, barriers }: CholeskyOptions): Job => ({
  key: `cholesky ${order} ${barriers}`,
  names: ['A'],
  list: (tasks, grids) => dag.cholesky(tasks, grids[0], { order, barriers }),
});

const FACTOR = factorJob({});

const SOLVE: Job = {
  key: 'solve',
  names: ['L', 'B'],
  list: (tasks, grids) => dag.choleskySolve(tasks, grids[0], grids[1]),
};

/** Overwrites the lower triangle of A with L. */
export const factorize = (work: Workspace, a: Tiles, cost: Cost, options: CholeskyOptions): Steps<void> =>
  work.run((options.order ?? options.barriers) ? factorJob(options) : FACTOR, [a], cost);

/** A solve goes down L and back up. */
export const sweepOf = (l: Tiles): Sweep => triangleSweep(l, 2);

/** Overwrites X with A⁻¹·X. */
export const solveFactored = (work: Workspace, l: Tiles, x: View): Steps<void> =>
  onColumns(work, SOLVE, [l], sweepOf(l), x, l.rowStarts);

export const inverseOf = (work: Workspace, l: Tiles): Operator => ({
  order: l.rows,
  complex: l.complex,
  apply: (x) => solveFactored(work, l, x),
});

function lowerJob(adjoint: boolean): Job {
  const how = { adjoint };
  return {
    key: `lower ${adjoint}`,
    names: ['L', 'B'],
    list: (tasks, grids) => dag.triangularSolve(tasks, grids[0], grids[1], how),
  };
}

const JOBS = [lowerJob(false), lowerJob(true)];

export const solveLowerJob = (adjoint: boolean): Job => JOBS[adjoint ? 1 : 0];

/** Overwrites X with L⁻¹·X or L⁻ᴴ·X. */
export const solveLower = (work: Workspace, l: Tiles, x: View, adjoint: boolean): Steps<void> =>
  onColumns(work, solveLowerJob(adjoint), [l], triangleSweep(l, 1), x, l.rowStarts);
