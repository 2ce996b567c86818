// The square R of a tall or square matrix: solves with it, and its condition.
import { triangularSolve } from '@tilewise/dag';
import { TilewiseError, type View } from '@tilewise/tiles';
import type { Job, Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { estimateNorm1, type Operator } from '../condition/estimate.js';
import type { Tiles } from '../input/tiles.js';
import { blocksOf, holdersOf, largest } from '../layout/blocks.js';
import { onColumns, triangleSweep } from '../layout/columns.js';
import { columnRange, rowOf, scaleRows, zeros } from '../layout/whole.js';

export interface Triangle {
  /** R is the upper triangle of the leading square. */
  tiles: Tiles;
  /** The 2-norms of the columns, which are also those of A. */
  lengths: Float64Array;
  /** The 1-norm once the columns are scaled to length 1, and the reciprocal condition number in that norm. */
  scaledNorm: number;
  rcond: number;
}

const solveJob = (adjoint: boolean): Job => {
  const how = { triangle: 'upper', adjoint, leading: true } as const;
  return {
    key: `upper ${adjoint}`,
    names: ['R', 'B'],
    list: (tasks, grids) => triangularSolve(tasks, grids[0], grids[1], how),
  };
};

export const [SOLVE_R, SOLVE_ADJOINT] = [solveJob(false), solveJob(true)];

/** Overwrites X with R⁻¹·X or R⁻ᴴ·X. NaN and infinity pass through. */
export function solveR(work: Workspace, r: Tiles, x: View, adjoint: boolean): Steps<void> {
  return onColumns(work, adjoint ? SOLVE_ADJOINT : SOLVE_R, [r], triangleSweep(r, 1), x, r.colStarts);
}

/** The 1-norms and 2-norms of the columns of R. */
function columnNorms(work: Workspace, r: Tiles): { sums: Float64Array; lengths: Float64Array } {
  const norms = zeros(work, 2, r.cols, false);
  for (const { tile, col } of blocksOf(r, 'upper', r.cols))
    work.kernels.run('measure', [tile, columnRange(norms, col, col + tile.cols)]);
  const [sums, lengths] = [rowOf(work, norms, 0), new Float64Array(r.cols)];
  const ranks = holdersOf(work, r);
  ranks.sum(sums);
  if (!(largest(sums) < Infinity))
    throw new TilewiseError(
      'NOT_FINITE',
      'The length of a column of A overflows double precision. Scale the input.',
    );
  // The ranks add up squares, which the sums keep from overflowing.
  for (let j = 0; j < r.cols; j++) lengths[j] = (norms.get(1, j) / (sums[j] || 1)) ** 2;
  ranks.sum(lengths);
  for (let j = 0; j < r.cols; j++) lengths[j] = sums[j] * Math.sqrt(lengths[j]);
  return { sums, lengths };
}

/** The inverse of R with its columns scaled to length 1. */
export function scaledInverse(work: Workspace, r: Tiles, lengths: Float64Array): Operator {
  // Shrinking the vector first keeps the solve from overflowing where all of R is tiny.
  const middle = Math.sqrt(Math.min(1, largest(lengths)));
  return {
    order: r.cols,
    complex: r.complex,
    *apply(x, adjoint) {
      yield* solveR(work, r, scaleRows(x, adjoint ? lengths : middle), adjoint);
      if (!adjoint) scaleRows(scaleRows(x, lengths), 1 / middle);
    },
  };
}

export function* triangleOf(work: Workspace, tiles: Tiles): Steps<Triangle> {
  const { sums, lengths } = columnNorms(work, tiles);
  let scaledNorm = 0;
  for (let j = 0; j < sums.length; j++) scaledNorm = Math.max(scaledNorm, sums[j] / lengths[j] || 0);
  if (tiles.cols === 0) return { tiles, lengths, scaledNorm, rcond: 1 };
  const size = yield* estimateNorm1(work, scaledInverse(work, tiles, lengths));
  return { tiles, lengths, scaledNorm, rcond: Math.min(1, 1 / (scaledNorm * size)) || 0 };
}
