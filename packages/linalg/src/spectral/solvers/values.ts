// Values alone take O(n²) steps that each wait for the last, so they are one task.
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { Tiles } from '../../input/tiles.js';
import { HOLD_SECONDS } from '../../plan/plan.js';

/** The time over n². It is that of a chain of divisions, which differs little between processors. */
const SECONDS = 1.2e-8;

function solver(
  kernel: string,
): (work: Workspace, diagonal: Float64Array, offDiagonal: Float64Array) => Steps<Float64Array> {
  const job: Job = {
    key: kernel,
    names: ['D'],
    weights: 'unit',
    list: (tasks, [D]) => tasks.add(kernel, { updates: D.at(0, 0) }),
  };
  return function* (work, diagonal, offDiagonal) {
    const n = diagonal.length;
    if (n === 0) return diagonal;
    const seconds = SECONDS * n * n;
    const cost = { threads: seconds < HOLD_SECONDS || work.machine.blocking ? 0 : 1, seconds };
    const both = work.memory.matrix(n, 2, false);
    both.store.data.set(diagonal, both.offset);
    both.store.data.set(offDiagonal, both.index(0, 1));
    yield* work.run(job, [Tiles.over(both, [0, n], [0, 2])], cost);
    return both.store.data.subarray(both.offset, both.offset + n);
  };
}

/** From the least up. */
export const tridiagonalValues = solver('tridiagonalValues');

/** From the largest down. */
export const bidiagonalValues = solver('bidiagonalValues');
