// P·A = L·U in tiles, and solves with it.
import * as dag from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operator } from '../condition/estimate.js';
import { cut, type Tiles } from '../input/tiles.js';
import { onColumns, sweepCost, triangleSweep, type Sweep } from '../layout/columns.js';
import { loadDiagonal } from '../layout/load.js';
import { gathered } from '../layout/store.js';
import { counting } from '../layout/whole.js';
import type { Cost, Plan } from '../plan/plan.js';

/** L and U in place of A, and the pivots. */
export type Decomposition = readonly [a: Tiles, pivots: Tiles];

interface Jobs {
  factor: Job;
  solve: Job;
  solveAdjoint: Job;
  invert: Job;
}

/** Across ranks, exchanges are grouped by the rows of the process grid, or by its columns. */
function jobsFor(rows: number, cols: number): Jobs {
  const solve = (adjoint: boolean): Job => {
    const how = { adjoint, groups: rows };
    return {
      key: `lu solve ${adjoint} ${rows}`,
      names: ['A', 'P', 'B'],
      list: (tasks, grids) => dag.luSolve(tasks, { A: grids[0], P: grids[1] }, grids[2], how),
    };
  };
  return {
    factor: {
      key: `lu ${rows}`,
      names: ['A', 'P'],
      list: (tasks, grids) => dag.lu(tasks, { A: grids[0], P: grids[1] }, { groups: rows }),
    },
    solve: solve(false),
    solveAdjoint: solve(true),
    invert: {
      key: `lu inverse ${cols}`,
      names: ['A', 'P', 'X'],
      list: (tasks, grids) => dag.luInverse(tasks, { A: grids[0], P: grids[1] }, grids[2], { groups: cols }),
    },
  };
}

const ALONE = jobsFor(1, 1);

const jobsOf = ({ machine: { grid } }: Workspace): Jobs => (grid ? jobsFor(grid[0], grid[1]) : ALONE);

export const isDiagonal = (i: number, j: number): boolean => i === j;

/** Room for A and its pivots. If `lasting`, it outlives the call. */
export function roomFor(
  work: Workspace,
  rows: number,
  cols: number,
  complex: boolean,
  plan: Plan,
  lasting: boolean,
): Decomposition {
  work.prepareFor(plan);
  const [rowStarts, colStarts] = [cut(rows, plan.tile), cut(cols, plan.tile)];
  const steps = Math.min(rowStarts.length, colStarts.length) - 1;
  return [
    work.memory.tiles({ rowStarts, colStarts, complex, keep: undefined, lasting }),
    work.memory.tiles({ rowStarts, colStarts: cut(2 * steps, 2), complex: false, keep: isDiagonal, lasting }),
  ];
}

export const factorize = (work: Workspace, lu: Decomposition, cost: Cost): Steps<void> =>
  work.run(jobsOf(work).factor, lu, cost);

/** A solve goes down L and back up U. */
export const sweepOf = ([a]: Decomposition): Sweep => triangleSweep(a, 2);

/** Overwrites X with A⁻¹·X or A⁻ᴴ·X. NaN and infinity pass through. */
export function solveFactored(work: Workspace, lu: Decomposition, x: View, adjoint: boolean): Steps<void> {
  const jobs = jobsOf(work);
  return onColumns(work, adjoint ? jobs.solveAdjoint : jobs.solve, lu, sweepOf(lu), x, lu[0].rowStarts);
}

export function inverseOf(work: Workspace, lu: Decomposition): Operator {
  return {
    order: lu[0].rows,
    complex: lu[0].complex,
    apply: (x, adjoint) => solveFactored(work, lu, x, adjoint),
  };
}

export function* invert(work: Workspace, lu: Decomposition): Steps<Tiles> {
  const { rowStarts, colStarts, complex, cols, across } = lu[0];
  const cost = sweepCost(work.machine, sweepOf(lu), cols, across);
  work.prepareFor(cost);
  const x = work.memory.tiles({ rowStarts, colStarts, complex, keep: undefined, lasting: false });
  loadDiagonal(work, x);
  yield* work.run(jobsOf(work).invert, [lu[0], lu[1], x], cost);
  return x;
}

/** Calls `visit` with each pair of different rows that the pivoting exchanged, in turn. */
export function eachExchange(
  work: Workspace,
  [, pivots]: Decomposition,
  visit: (i: number, k: number) => void,
): void {
  const whole = pivots.replicated ? undefined : gathered(work, pivots, 'general');
  for (let step = 0; step < pivots.across; step++) {
    const first = pivots.rowStarts[step];
    const record =
      whole?.block(first, 2 * step, pivots.rowStarts[step + 1] - first, 2) ?? pivots.at(step, step)!;
    for (let col = 0; col < 2; col++) {
      for (let k = 0; k < record.rows; k++)
        if (record.get(k, col) !== k) visit(first + k, first + record.get(k, col));
    }
  }
}

/** Row i of L·U is row `permutation[i]` of A. */
export function permutationOf(work: Workspace, lu: Decomposition): Int32Array {
  const order = counting(lu[0].rows);
  eachExchange(work, lu, (i, k) => {
    const held = order[i];
    order[i] = order[k];
    order[k] = held;
  });
  return order;
}
