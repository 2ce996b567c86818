import { perform, performSync, type Operation } from '../call/perform.js';
import { toMatrix } from '../input/forms.js';
import type { Matrix } from '../input/matrix.js';
import type { MatrixInput, Result, Untyped } from '../input/types.js';
import { inBlocks } from '../layout/blocks.js';
import { store } from '../layout/store.js';
import { NO_OPTIONS, type SpectralOptions } from '../options.js';
import { decompose } from './decompose.js';

/** A = U·diag(values)·Vᴴ, with min(m, n) values unless fewer are asked for. */
export interface Svd<M = Matrix> {
  u: M;
  /** From the largest down. */
  values: Float64Array;
  /** The largest entry of each column is positive. */
  v: M;
}

const SVD: Operation<MatrixInput, void, SpectralOptions, Untyped> = {
  honours: ['largest'],
  *steps(work, reporter, options, input) {
    const { values, u, v } = yield* decompose(work, reporter, options, toMatrix('A', input), true);
    work.memory.discardAllBut(u, v);
    return { u: store(work, inBlocks(u!)).matrix, values, v: store(work, inBlocks(v!)).matrix } as Untyped;
  },
};

const SVDVALS: Operation<MatrixInput, void, SpectralOptions, Float64Array> = {
  honours: ['largest'],
  *steps(work, reporter, options, input) {
    return (yield* decompose(work, reporter, options, toMatrix('A', input), false)).values;
  },
};

/** The singular value decomposition of any matrix, in its economy size. */
export function svd<A extends MatrixInput>(
  a: A,
  options: SpectralOptions = NO_OPTIONS,
): Promise<Svd<Result<A>>> {
  return perform(SVD, options, a, undefined);
}

export function svdSync<A extends MatrixInput>(a: A, options: SpectralOptions = NO_OPTIONS): Svd<Result<A>> {
  return performSync(SVD, options, a, undefined);
}

/** Its singular values alone, from the largest down. */
export function svdvals(a: MatrixInput, options: SpectralOptions = NO_OPTIONS): Promise<Float64Array> {
  return perform(SVDVALS, options, a, undefined);
}

export function svdvalsSync(a: MatrixInput, options: SpectralOptions = NO_OPTIONS): Float64Array {
  return performSync(SVDVALS, options, a, undefined);
}
