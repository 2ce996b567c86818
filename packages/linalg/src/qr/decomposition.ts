// A = Q·R in tiles, and products with Q.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import type { Operand } from '../input/operand.js';
import { cut, type Tiles } from '../input/tiles.js';
import { onColumns, sweepCost, type Sweep } from '../layout/columns.js';
import { load, loadDiagonal, retile, type LoadOptions } from '../layout/load.js';
import { gathered } from '../layout/store.js';
import { inBlocks } from '../layout/blocks.js';
import { copyOf, zeros } from '../layout/whole.js';
import { planAside, type QrPlan } from './plan.js';

export interface Decomposition {
  plan: QrPlan;
  /** R and the reflectors; then the block factors of the GEQRTs, and of the eliminations. */
  parts: readonly [a: Tiles, t: Tiles, u: Tiles];
  rows: number;
  cols: number;
  complex: boolean;
  /** ‖A‖₁ */
  norm: number;
}

/** Tiles of Q beyond those that match R's are at least this wide. */
const LEAST_WIDTH = 192;

/** Room for A and its block factors. If `lasting`, it outlives the call. */
export function roomFor(work: Workspace, plan: QrPlan, complex: boolean, lasting: boolean): Decomposition {
  const { rowStarts, colStarts, inner, jobs } = plan;
  work.prepareFor(plan);
  const tiles = work.memory.tiles({ rowStarts, colStarts, complex, keep: undefined, lasting });
  const blockStarts = cut(tiles.down * inner, inner);
  const t = work.memory.tiles({ rowStarts: blockStarts, colStarts, complex, keep: jobs.hasT, lasting });
  const u = work.memory.tiles({ rowStarts: blockStarts, colStarts, complex, keep: jobs.hasU, lasting });
  return { plan, parts: [tiles, t, u], rows: tiles.rows, cols: tiles.cols, complex, norm: 0 };
}

/** Tiles A, or Aᴴ, ready for `factorize`. */
export function prepare(
  work: Workspace,
  a: Operand,
  plan: QrPlan,
  how?: LoadOptions,
  lasting = false,
): Decomposition {
  const qr = roomFor(work, plan, a.complex, lasting);
  qr.norm = load(work, a, qr.parts[0], how);
  return qr;
}

export const factorize = (work: Workspace, { plan, parts }: Decomposition): Steps<void> =>
  work.run(plan.jobs.factor, parts, plan);

export function* decompose(
  work: Workspace,
  a: Operand,
  plan: QrPlan,
  how?: LoadOptions,
): Steps<Decomposition> {
  const qr = prepare(work, a, plan, how);
  yield* factorize(work, qr);
  return qr;
}

/** Factors a matrix that comes up on the way to an answer. `tile` is the caller's. */
export function decomposeAside(work: Workspace, a: Operand, tile: number | undefined): Steps<Decomposition> {
  return decompose(work, a, planAside(work.machine, a.rows, a.cols, a.complex, tile));
}

export function discard(work: Workspace, { parts }: Decomposition): void {
  for (const tiles of parts) work.memory.discard(tiles);
}

/** Each entry of the reflectors is used twice. */
export function sweepOf({ plan, rows, cols, complex }: Decomposition): Sweep {
  const short = Math.min(rows, cols);
  return {
    entries: short * (2 * rows - short),
    tasks: plan.jobs.steps,
    width: plan.jobs.chains,
    tile: Math.min(rows, plan.tileRows) || 1,
    complex,
  };
}

/** Overwrites X with Q·X or Qᴴ·X. */
export function timesQ(work: Workspace, qr: Decomposition, x: View, adjoint: boolean): Steps<void> {
  const { jobs, rowStarts } = qr.plan;
  return onColumns(work, adjoint ? jobs.timesAdjoint : jobs.timesQ, qr.parts, sweepOf(qr), x, rowStarts);
}

/** Q, or with `adjoint` Qᴴ, times the first `cols` columns of the identity. */
export function* timesIdentity(
  work: Workspace,
  qr: Decomposition,
  cols: number,
  adjoint: boolean,
): Steps<Tiles> {
  const { rowStarts, colStarts, tile, jobs } = qr.plan;
  const matching = Math.max(0, Math.min(rowStarts.length, colStarts.length) - 2);
  const starts = cut(cols, Math.max(LEAST_WIDTH, Math.min(tile, qr.rows)), matching, tile);
  const cost = sweepCost(work.machine, sweepOf(qr), cols, starts.length - 1);
  work.prepareFor(cost);
  const c = work.memory.tiles({ rowStarts, colStarts: starts, complex: qr.complex });
  loadDiagonal(work, c);
  yield* work.run(adjoint ? jobs.timesAdjoint : jobs.formQ, [...qr.parts, c], cost);
  return c;
}

/** A copy of R that every rank holds. */
export function wholeR(work: Workspace, { parts: [a], rows, cols, complex }: Decomposition): View {
  const height = Math.min(rows, cols);
  if (!a.replicated) return copyOf(work, gathered(work, a, 'upper', height));
  const r = zeros(work, height, cols, complex);
  retile(work, a, inBlocks(r), 'upper');
  return r;
}
