// The task lists that go with one sequence of QR steps.
import * as dag from '@tilewise/dag';
import type { Job } from '../call/steps.js';

export interface QrJobs {
  steps: number;
  /** How many steps can run at once, about. */
  chains: number;
  /** Whether tile (i, j) has the block factors of a GEQRT, and those of an elimination. */
  hasT(i: number, j: number): boolean;
  hasU(i: number, j: number): boolean;
  factor: Job;
  timesQ: Job;
  timesAdjoint: Job;
  /** Q times leading columns of the identity. */
  formQ: Job;
}

/** The steps are for `down` tile rows. `key` is the same for the same steps, unless they come from a user's list. */
export function qrJobs(steps: readonly dag.QrStep[], down: number, key: string | undefined): QrJobs {
  const placesOf = (ofGeqrt: boolean): Set<number> =>
    new Set(
      steps.filter(({ kernel }) => (kernel === 'geqrt') === ofGeqrt).map(({ row, col }) => row + col * down),
    );
  const [withT, withU] = [placesOf(true), placesOf(false)];
  const apply = (name: string, how: dag.ApplyQOptions): Job => ({
    key: key && `${name} ${key}`,
    names: ['A', 'T', 'U', 'C'],
    list: (tasks, grids) =>
      dag.applyQ(tasks, { A: grids[0], T: grids[1], U: grids[2] }, grids[3], steps, how),
  });
  const panels = steps.reduce((most, { col }) => Math.max(most, col + 1), 1);
  return {
    steps: steps.length,
    // Each domain is a chain, and the tile columns follow each other down it.
    chains: (withT.size / panels) * Math.ceil(panels / 2),
    hasT: (i, j) => withT.has(i + j * down),
    hasU: (i, j) => withU.has(i + j * down),
    factor: {
      key: key && `qr ${key}`,
      names: ['A', 'T', 'U'],
      list: (tasks, grids) => dag.qr(tasks, { A: grids[0], T: grids[1], U: grids[2] }, steps),
    },
    timesQ: apply('times Q', {}),
    timesAdjoint: apply('times adjoint', { adjoint: true }),
    formQ: apply('form Q', { identity: true }),
  };
}
