// A = V·Λ·Vᴴ for a Hermitian A: down to a band, on to a real tridiagonal matrix, and back with its eigenvectors.
import { TilewiseError, type View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { toSquare } from '../input/forms.js';
import type { Matrix } from '../input/matrix.js';
import type { MatrixInput, Result, Untyped } from '../input/types.js';
import { inBlocks } from '../layout/blocks.js';
import { loadHermitian } from '../layout/load.js';
import { store } from '../layout/store.js';
import { asKind } from '../layout/whole.js';
import { NO_OPTIONS, type EigenOptions } from '../options.js';
import { hermitianToBand } from './band/reduce.js';
import { planBand } from './band/plan.js';
import { toTridiagonal } from './chase/chase.js';
import { roomForBand } from './chase/room.js';
import { bringIntoRange, countWanted, unscaled } from './range.js';
import { fixSigns } from './signs.js';
import { tridiagonalValues } from './solvers/values.js';
import { tridiagonalVectors } from './solvers/vectors.js';

export interface Eigenvectors<M = Matrix> {
  /** From the least up. */
  values: Float64Array;
  /** One of length 1 in each column. The largest entry of each is positive. */
  vectors: M;
}

function* decompose(
  work: Workspace,
  reporter: Reporter,
  options: EigenOptions,
  input: MatrixInput,
  wantsVectors: boolean,
): Steps<{ values: Float64Array; vectors?: View }> {
  if (options.cluster)
    throw new TilewiseError(
      'OPTION',
      'Eigenvalues are not computed across ranks: leave out cluster, or --mpi.',
    );
  const a = toSquare('A', input);
  const n = a.rows;
  const count = countWanted(options, n);
  const plan = reporter.follow(
    planBand(work.machine, n, a.complex, 'hermitian', wantsVectors ? count : 0, options),
  );
  work.prepareFor(plan);
  // As much asymmetry as rounding leaves in sums of n terms, which is how such matrices are made.
  const tolerance = Math.max(64, n) * Number.EPSILON;
  const { tiles, norm } = loadHermitian(work, a, {
    tile: plan.tile,
    triangle: options.triangle,
    tolerance,
    lasting: false,
    indefinite: true,
  });
  const scale = bringIntoRange(tiles, 'lower', norm);

  const band = roomForBand(work, n, plan.band, a.complex, 'hermitian');
  const first = yield* hermitianToBand(work, plan, tiles, band, wantsVectors);
  work.memory.discard(tiles);
  const second = yield* toTridiagonal(work, band, plan.band, wantsVectors);
  const { diagonal, offDiagonal } = second;
  if (!wantsVectors)
    return {
      values: unscaled(yield* tridiagonalValues(work, diagonal, offDiagonal), n - count, count, scale),
    };

  const found = yield* tridiagonalVectors(work, diagonal, offDiagonal, count);
  const vectors = asKind(work, found.vectors, a.complex);
  yield* second.apply(vectors);
  yield* first.apply(vectors);
  fixSigns(vectors);
  return { values: unscaled(found.values, 0, count, scale), vectors };
}

const EIGH: Operation<MatrixInput, void, EigenOptions, Untyped> = {
  honours: ['triangle', 'largest', 'into'],
  *steps(work, reporter, options, input) {
    const { values, vectors } = yield* decompose(work, reporter, options, input, true);
    work.memory.discardAllBut(vectors);
    return { values, vectors: store(work, inBlocks(vectors!), { into: options.into }).matrix } as Untyped;
  },
};

const EIGVALSH: Operation<MatrixInput, void, EigenOptions, Float64Array> = {
  honours: ['triangle', 'largest'],
  *steps(work, reporter, options, input) {
    return (yield* decompose(work, reporter, options, input, false)).values;
  },
};

/** The eigenvalues and eigenvectors of a symmetric or Hermitian matrix. */
export function eigh<A extends MatrixInput>(
  a: A,
  options: EigenOptions = NO_OPTIONS,
): Promise<Eigenvectors<Result<A>>> {
  return perform(EIGH, options, a, undefined);
}

export function eighSync<A extends MatrixInput>(
  a: A,
  options: EigenOptions = NO_OPTIONS,
): Eigenvectors<Result<A>> {
  return performSync(EIGH, options, a, undefined);
}

/** Its eigenvalues alone, from the least up. */
export function eigvalsh(a: MatrixInput, options: EigenOptions = NO_OPTIONS): Promise<Float64Array> {
  return perform(EIGVALSH, options, a, undefined);
}

export function eigvalshSync(a: MatrixInput, options: EigenOptions = NO_OPTIONS): Float64Array {
  return performSync(EIGVALSH, options, a, undefined);
}
