// A = U·Σ·Vᴴ. A square matrix goes down to a band, on to a real bidiagonal matrix, and back with its singular vectors.
// A tall one first becomes the R of its QR, and a wide one is the adjoint of a tall one.
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { Operand } from '../input/operand.js';
import { cut } from '../input/tiles.js';
import { load } from '../layout/load.js';
import { asKind, padded } from '../layout/whole.js';
import type { SpectralOptions } from '../options.js';
import { factorize, prepare, timesQ, wholeR } from '../qr/decomposition.js';
import { planQr } from '../qr/plan.js';
import { planBand, type BandPlan } from './band/plan.js';
import { generalToBand } from './band/reduce.js';
import { toBidiagonal } from './chase/chase.js';
import { roomForBand } from './chase/room.js';
import { bringIntoRange, countWanted, unscaled } from './range.js';
import { fixSigns } from './signs.js';
import { bidiagonalValues } from './solvers/values.js';
import { bidiagonalVectors } from './solvers/vectors.js';

/** The vectors are there if they were wanted. */
export interface Triplets {
  values: Float64Array;
  u?: View;
  v?: View;
}

/** `outer` is the factor by which A has been scaled already. */
function* ofSquare(
  work: Workspace,
  a: Operand,
  plan: BandPlan,
  count: number,
  wantsVectors: boolean,
  outer: number,
): Steps<Triplets> {
  work.prepareFor(plan);
  const starts = cut(a.rows, plan.tile);
  const tiles = work.memory.tiles({
    rowStarts: starts,
    colStarts: starts,
    complex: a.complex,
    everywhere: true,
  });
  const scale = outer * bringIntoRange(tiles, 'general', load(work, a, tiles));

  const band = roomForBand(work, a.rows, plan.band, a.complex, 'general');
  const first = yield* generalToBand(work, plan, tiles, band, wantsVectors);
  work.memory.discard(tiles);
  const second = yield* toBidiagonal(work, band, plan.band, wantsVectors);
  const { diagonal, offDiagonal } = second;
  if (!wantsVectors)
    return { values: unscaled(yield* bidiagonalValues(work, diagonal, offDiagonal), 0, count, scale) };

  const found = yield* bidiagonalVectors(work, diagonal, offDiagonal, count);
  const [u, v] = [asKind(work, found.u, a.complex), asKind(work, found.v, a.complex)];
  yield* second.applyLeft(u);
  yield* first.applyLeft(u);
  yield* second.applyRight(v);
  yield* first.applyRight(v);
  return { values: unscaled(found.values, 0, count, scale), u, v };
}

export function* decompose(
  work: Workspace,
  reporter: Reporter,
  options: SpectralOptions,
  a: Operand,
  wantsVectors: boolean,
): Steps<Triplets> {
  const wide = a.rows < a.cols;
  const [m, n] = wide ? [a.cols, a.rows] : [a.rows, a.cols];
  const count = countWanted(options, n);
  const vectors = wantsVectors ? count : 0;
  if (m === n && !options.cluster) {
    const plan = reporter.follow(planBand(work.machine, n, a.complex, 'general', vectors, options));
    const triplets = yield* ofSquare(work, a, plan, count, wantsVectors, 1);
    if (triplets.v) fixSigns(triplets.v, triplets.u);
    return triplets;
  }

  const tall = planQr(work.machine, m, n, a.complex, options);
  reporter.follow({ ...tall, method: 'svd' });
  const qr = prepare(work, a, tall, { adjoint: wide });
  const scale = bringIntoRange(qr.parts[0], 'general', qr.norm);
  yield* factorize(work, qr);
  // An elimination list is for the caller's own matrix.
  const plan = planBand(work.machine, n, a.complex, 'general', vectors, {
    tile: options.tile,
    tree: typeof options.tree === 'string' ? options.tree : undefined,
  });
  reporter.count(plan.flops + (vectors * 2 * tall.flops) / Math.max(1, n));
  reporter.explain(`First the QR of ${wide ? 'the adjoint of A' : 'A'}, and then the SVD of its R.`);
  const { values, u, v } = yield* ofSquare(
    work,
    Operand.of('R', wholeR(work, qr)),
    plan,
    count,
    wantsVectors,
    scale,
  );
  if (!u || !v) return { values };
  if (!wide) fixSigns(v, u);
  const long = padded(work, u, m);
  yield* timesQ(work, qr, long, false);
  if (wide) fixSigns(long, v);
  return wide ? { values, u: v, v: long } : { values, u: long, v };
}
