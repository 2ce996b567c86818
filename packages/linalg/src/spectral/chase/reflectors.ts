// The reflectors of a chase lie in one long column, sweep after sweep. Sweep s has n − 1 − s numbers if they are kept.
import { View } from '@tilewise/tiles';
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, Tiles } from '../../input/tiles.js';
import { costOf, realFlops } from '../../plan/plan.js';

/** A task gathers each reflector once for its columns, and copies each column once for its sweeps. These repay both. */
const [MOST_COLUMNS, SWEEPS] = [240, 512];

/** Whole strips of the native kernel, on every instruction set. */
const STRIP = 24;

/** Columns are cut into a multiple of this many tasks, so that threads get even shares. */
const SHARES = 4;

/** Under this many flops, one task does it all. */
const LEAST_SHARED_FLOPS = 4e6;

/** How many numbers the sweeps before s have. */
export const keptLength = (n: number, s: number): number => (s * (2 * n - 1 - s)) / 2;

/** The column as tiles that start at these entries. */
export function inPieces({ store, offset, plane }: View, starts: number[]): Tiles {
  const views: View[] = [];
  for (let k = 1; k < starts.length; k++) {
    const length = starts[k] - starts[k - 1];
    views.push(new View(store, offset + starts[k - 1], length, 1, 1, length, plane));
  }
  return new Tiles(starts, [0, 1], views, plane !== 0, true);
}

/** x = Q·x, where Q is the product of the kept reflectors of a band of this width. */
export function* applyReflectors(work: Workspace, stored: View, width: number, x: View): Steps<void> {
  const { rows: n, cols } = x;
  if (n < 2 || cols === 0) return;
  const flops = realFlops(x.plane !== 0, 2 * n * n * cols);
  const shares =
    flops < LEAST_SHARED_FLOPS
      ? 1
      : cols <= MOST_COLUMNS
        ? 2
        : SHARES * Math.ceil(cols / MOST_COLUMNS / SHARES);
  const colStarts = cut(cols, STRIP * Math.ceil(cols / shares / STRIP));
  const sweeps = cut(n - 1, SWEEPS);
  const job: Job = {
    names: ['V', 'X'],
    key: `unchase ${n} ${width}`,
    weights: 'unit',
    list(tasks, [v, columns]) {
      for (let j = 0; j < columns.cols; j++) {
        for (let k = v.rows - 1; k >= 0; k--) {
          const args = { width, from: sweeps[k], count: sweeps[k + 1] - sweeps[k] };
          tasks.add('unchase', { reads: v.at(k, 0), updates: columns.at(0, j), args });
        }
      }
    },
  };
  const pieces = inPieces(
    stored,
    sweeps.map((s) => keptLength(n, s)),
  );
  const across = colStarts.length - 1;
  const cost = costOf(work.machine, flops, across * stored.rows, across * pieces.down, across);
  yield* work.run(job, [pieces, Tiles.over(x, [0, n], colStarts)], cost);
}
