// The first stage: a dense matrix goes down to a band, by QRs of its panels that are applied from both sides.
import { applyBand, toBand, type BandReduction } from '@tilewise/dag';
import type { View } from '@tilewise/tiles';
import { finished, type Job, type Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, type Tiles } from '../../input/tiles.js';
import { onColumns } from '../../layout/columns.js';
import { copy } from '../../layout/whole.js';
import type { BandPlan } from './plan.js';

/** Overwrites a column-major matrix of n rows with a unitary matrix times it. */
export type Apply = (x: View) => Steps<void>;

/** Reflectors that are not kept share the room of this many panels, which is as many as overlap in time. */
const LIVE_PANELS = 4;

const IDENTITY: Apply = () => finished(undefined);

/** V, T and U. */
function roomForPanels(work: Workspace, a: Tiles, { panels, width }: BandReduction, keep: boolean): Tiles[] {
  const slots = keep ? panels.length : Math.min(panels.length, LIVE_PANELS);
  const colStarts = cut(slots * width, width);
  const blockStarts = cut(a.down * width, width);
  // The tiles that a GEQRT fills, and those that an elimination does.
  const [withT, withU] = [new Uint8Array(a.down * slots), new Uint8Array(a.down * slots)];
  for (const { index, top, steps } of panels)
    for (const { kernel, row } of steps)
      (kernel === 'geqrt' ? withT : withU)[top + row + (index % slots) * a.down] = 1;
  const room = (rowStarts: readonly number[], ...used: Uint8Array[]): Tiles =>
    work.memory.tiles({
      rowStarts,
      colStarts,
      complex: a.complex,
      keep: (i, j) => used.some((places) => places[i + j * a.down]),
      everywhere: true,
    });
  return [room(a.rowStarts, withT, withU), room(blockStarts, withT), room(blockStarts, withU)];
}

/** Copies the lower band, or the upper one, a triangle at a time. */
function copyBand(work: Workspace, band: View, a: Tiles, { kind, order, tile, width }: BandReduction): void {
  function copyTriangle(row: number, col: number, lower: boolean): void {
    const [rows, cols] = [Math.min(width, order - row), Math.min(width, order - col)];
    if (rows <= 0 || cols <= 0) return;
    const from = a
      .at(Math.floor(row / tile), Math.floor(col / tile))!
      .block(row % tile, col % tile, rows, cols);
    const to = band.block(row, col, rows, cols);
    copy(work, lower ? to.lower() : to.upper(), from);
  }
  const hermitian = kind === 'hermitian';
  for (let at = 0; at < order; at += width) {
    copyTriangle(at, at, hermitian);
    if (hermitian) copyTriangle(at + width, at, false);
    else copyTriangle(at, at + width, true);
  }
}

function* reduce(
  work: Workspace,
  plan: BandPlan,
  reduction: BandReduction,
  tiles: Tiles,
  band: View,
  keep: boolean,
): Steps<{ applyLeft: Apply; applyRight: Apply }> {
  const parts = roomForPanels(work, tiles, reduction, keep);
  const job: Job = {
    key: `band ${plan.key}`,
    names: ['A', 'V', 'T', 'U'],
    list: (tasks, [a, V, T, U]) => toBand(tasks, a, { V, T, U }, reduction),
  };
  yield* work.run(job, [tiles, ...parts], plan);
  copyBand(work, band, tiles, reduction);
  if (!keep) for (const part of parts) work.memory.discard(part);

  const { order, tile, width, panels } = reduction;
  const { rowStarts, complex } = tiles;
  const tasks = ((order / width) * panels[0].steps.length) / 2;
  // Each entry of the reflectors is used twice, and one panel's follow another's.
  const sweep = { entries: order * order, tasks, width: 1, tile, complex };
  const applying = (side: 'left' | 'right'): Apply => {
    const product: Job = {
      key: `band ${side} ${plan.key}`,
      names: ['V', 'T', 'U', 'C'],
      list: (sink, [V, T, U, c]) => applyBand(sink, { V, T, U }, c, reduction, side),
    };
    return (x) => onColumns(work, product, parts, sweep, x, rowStarts);
  };
  return { applyLeft: applying('left'), applyRight: applying('right') };
}

/** A = Q·B·Qᴴ, from the lower tiles of A. Writes the lower band of B into `band`. `apply` multiplies by Q, if `keep`. */
export function* hermitianToBand(
  work: Workspace,
  plan: BandPlan,
  tiles: Tiles,
  band: View,
  keep: boolean,
): Steps<{ apply: Apply }> {
  if (plan.reduction)
    return { apply: (yield* reduce(work, plan, plan.reduction, tiles, band, keep)).applyLeft };
  if (band.rows > 0) copy(work, band.lower(), tiles.views[0]!);
  return { apply: IDENTITY };
}

/**
 * A = Q·B·Pᴴ. Writes the upper band of B into `band`, or all of A if the plan's band is n − 1.
 * `applyLeft` multiplies by Q, and `applyRight` by P.
 */
export function generalToBand(
  work: Workspace,
  plan: BandPlan,
  tiles: Tiles,
  band: View,
  keep: boolean,
): Steps<{ applyLeft: Apply; applyRight: Apply }> {
  if (plan.reduction) return reduce(work, plan, plan.reduction, tiles, band, keep);
  if (band.rows > 0) copy(work, band, tiles.views[0]!);
  return finished({ applyLeft: IDENTITY, applyRight: IDENTITY });
}
