export { TilewiseError, type ErrorCode, type MatrixSource, type Region } from '@tilewise/tiles';
export { cholesky, choleskySync, CholeskyFactor } from './cholesky/factor.js';
export { info, type Info } from './info.js';
export type { Answer, MatrixInput, VectorInput } from './input/types.js';
export type { MatrixSink } from './input/blockwise.js';
export { incrementalLstsq, IncrementalLstsq } from './qr/least-squares/incremental.js';
export { lstsq, lstsqSync, type LeastSquares } from './qr/least-squares/lstsq.js';
export { Matrix } from './input/matrix.js';
export { add, identity, transpose } from './elementary.js';
export { determinant, determinantSync, type Determinant } from './lu/determinant.js';
export { lu, luSync, LuFactor } from './lu/factor.js';
export { solveTriangular, solveTriangularSync } from './systems/triangular.js';
export { gram, gramSync, multiply, multiplySync } from './product/multiply.js';
export type {
  MultiplyOptions,
  CholeskyOptions,
  EigenOptions,
  InverseOptions,
  LeastSquaresOptions,
  Options,
  PseudoinverseOptions,
  QrOptions,
  Report,
  SolveOptions,
  SpectralOptions,
} from './options.js';
export { measureKernels, type KernelTimes } from './tuning/measure.js';
export type { Profile } from './plan/profile.js';
export { tune } from './tuning/tune.js';
export { qr, qrSync, QrFactor } from './qr/factor.js';
export { inverse, inverseSync, solve, solveSync } from './systems/solve.js';
export { eigh, eighSync, eigvalsh, eigvalshSync, type Eigenvectors } from './spectral/eigh.js';
export { pinv, pinvSync } from './spectral/pinv.js';
export { svd, svdSync, svdvals, svdvalsSync, type Svd } from './spectral/svd.js';
export { testRatio } from './test-ratio.js';
