// The task list of a classical product, and the room for its partial sums.
import { multiply } from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import type { Job } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { Tiles } from '../input/tiles.js';

const jobOf = (lower: boolean): Job => ({
  key: `multiply ${lower}`,
  names: ['A', 'B', 'C', 'partial sums'],
  weights: 'unit',
  list: (tasks, grids) => multiply(tasks, grids[0], grids[1], grids[2], { lower, partials: grids[3] }),
});

const [WHOLE, LOWER] = [jobOf(false), jobOf(true)];

export const classicalJob = (half: boolean): Job => (half ? LOWER : WHOLE);

/** Keeps the tasks on the diagonal tiles of a square matrix to their lower triangles. */
export function lowerOnly(c: Tiles): Tiles {
  const views = c.views.map((view, k) => (k % (c.down + 1) === 0 ? view?.lower() : view));
  return new Tiles(c.rowStarts, c.colStarts, views, c.complex, c.replicated);
}

/** Room for all runs but the first, each laid out as C is. */
export function partialsOf(work: Workspace, c: Tiles, runs: number, byRows: boolean, half: boolean): Tiles {
  const { rows, cols, down, complex } = c;
  const room = byRows
    ? work.memory.matrix(cols, (runs - 1) * rows, complex).transpose()
    : work.memory.matrix(rows, (runs - 1) * cols, complex);
  const rowStarts = [0];
  const views: (View | undefined)[] = [];
  for (let run = 0; run < runs - 1; run++) {
    const own = Tiles.over(
      byRows ? room.block(run * rows, 0, rows, cols) : room.block(0, run * cols, rows, cols),
      c.rowStarts,
      c.colStarts,
    );
    const banded = half ? lowerOnly(own) : own;
    for (let i = 0; i < down; i++) {
      rowStarts.push(run * rows + c.rowStarts[i + 1]);
      for (let j = 0; j < c.across; j++) views[run * down + i + j * down * (runs - 1)] = banded.at(i, j);
    }
  }
  return new Tiles(rowStarts, c.colStarts, views, complex, true);
}
