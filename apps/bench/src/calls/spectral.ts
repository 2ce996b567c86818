/** Eigenvalues, singular values and the pseudoinverse. */
import {
  eigh,
  eighSync,
  eigvalsh,
  eigvalshSync,
  pinv,
  pinvSync,
  svd,
  svdSync,
  svdvals,
  svdvalsSync,
} from '@tilewise/linalg';
import * as blas from '../lapack/spectral.js';
import { probeEigenvalues, probePseudoinverse, probeSingularValues, probeVectors } from '../probes.js';
import { complexPositiveDefinite, positiveDefinite, randomMatrix } from '../problem.js';
import { adjointOf, type Call, type NDArray } from './call.js';
import { ANY_OUTLINE, shapes, type Size } from './shapes.js';

/** LAPACK's reductions are slow, so the drawn cases are smaller than others. */
const MOST_FLOPS = 5e9;

/** A positive definite matrix without what makes it so. */
const indefinite: Call['input'] = (size, complex) => {
  const a = complex ? complexPositiveDefinite(size) : positiveDefinite(size);
  for (let i = 0; i < a.rows; i++) a.data[i * a.cols + i] -= a.rows;
  return { a };
};

export const eigvalshCall: Call = {
  shapes: shapes(['square']),
  flops: ({ rows: n }) => (4 * n ** 3) / 3,
  mostFlops: MOST_FLOPS,
  hermitian: true,
  input: indefinite,
  ours: ({ a }, options) => ({ promised: () => eigvalsh(a, options), sync: () => eigvalshSync(a, options) }),
  openblas: blas.eigenvalues,
  numpyTs: (np, a) => ({ eigvalsh: () => np.linalg.eigvalsh(a) as NDArray }),
  mlMatrix: (ml, a) => ({
    EVD: () =>
      ml.Matrix.rowVector(new ml.EigenvalueDecomposition(a, { assumeSymmetric: true }).realEigenvalues),
  }),
  mathjs: (math, a) => ({ eigs: () => math.eigs(a, { eigenvectors: false }).values }),
  check: ({ a }, output) => probeEigenvalues(a, output),
};

export const eighCall: Call = {
  ...eigvalshCall,
  flops: ({ rows: n }) => (14 * n ** 3) / 3,
  ours: ({ a }, options) => ({
    async promised() {
      const { values, vectors } = await eigh(a, options);
      return [values, vectors];
    },
    sync() {
      const { values, vectors } = eighSync(a, options);
      return [values, vectors];
    },
  }),
  openblas: blas.eigenvectors,
  numpyTs: (np, a) => ({
    eigh() {
      const { w, v } = np.linalg.eigh(a);
      return [w as NDArray, v as NDArray];
    },
  }),
  mlMatrix: (ml, a) => ({
    EVD() {
      const found = new ml.EigenvalueDecomposition(a, { assumeSymmetric: true });
      return [ml.Matrix.rowVector(found.realEigenvalues), found.eigenvectorMatrix];
    },
  }),
  // It is far behind the others on the values alone.
  mathjs: undefined,
  check: ({ a }, output) => probeVectors(a, output),
};

/** So many flops for each long · short², and for each short³. */
const counted =
  (long: number, short: number) =>
  ({ rows, cols }: Size): number =>
    Math.min(rows, cols) ** 2 * (long * Math.max(rows, cols) + short * Math.min(rows, cols));

export const svdvalsCall: Call = {
  shapes: shapes(ANY_OUTLINE),
  flops: counted(2, 2 / 3),
  mostFlops: MOST_FLOPS,
  input: ({ rows, cols }, complex) => ({ a: randomMatrix(rows, cols, complex, 1) }),
  ours: ({ a }, options) => ({ promised: () => svdvals(a, options), sync: () => svdvalsSync(a, options) }),
  openblas: blas.singularValues,
  numpyTs: (np, a) => ({ svdvals: () => np.linalg.svdvals(a) as NDArray }),
  mlMatrix: (ml, a) => ({
    SVD() {
      const how = {
        autoTranspose: true,
        computeLeftSingularVectors: false,
        computeRightSingularVectors: false,
      };
      return ml.Matrix.rowVector(new ml.SingularValueDecomposition(a, how).diagonal);
    },
  }),
  check: ({ a }, output) => probeSingularValues(a, output),
};

export const svdCall: Call = {
  ...svdvalsCall,
  flops: counted(6, 10 / 3),
  ours: ({ a }, options) => ({
    async promised() {
      const { u, values, v } = await svd(a, options);
      return [values, u, v];
    },
    sync() {
      const { u, values, v } = svdSync(a, options);
      return [values, u, v];
    },
  }),
  openblas: blas.singularVectors,
  numpyTs: (np, a) => ({
    svd() {
      const { u, s, vt } = np.linalg.svd(a, false) as Record<'u' | 's' | 'vt', NDArray>;
      return [s, u, np.ascontiguousarray(adjointOf(np, vt))];
    },
  }),
  mlMatrix: (ml, a) => ({
    SVD() {
      const found = new ml.SingularValueDecomposition(a, { autoTranspose: true });
      return [ml.Matrix.rowVector(found.diagonal), found.leftSingularVectors, found.rightSingularVectors];
    },
  }),
  check: ({ a }, output) => probeVectors(a, output),
};

export const pinvCall: Call = {
  ...svdvalsCall,
  flops: counted(8, 10 / 3),
  ours: ({ a }, options) => ({ promised: () => pinv(a, options), sync: () => pinvSync(a, options) }),
  openblas: blas.pseudoinverse,
  numpyTs: (np, a) => ({ pinv: () => np.linalg.pinv(a) as NDArray }),
  mlMatrix: (ml, a) => ({ pseudoInverse: () => ml.pseudoInverse(a) }),
  mathjs: (math, a) => ({ pinv: () => math.pinv(a) }),
  check: ({ a }, output) => probePseudoinverse(a, output),
};
