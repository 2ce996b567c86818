export { TilewiseError, type ErrorCode } from '@tilewise/tiles';
export { cholesky, choleskySync, CholeskyFactor } from './cholesky/factor.js';
export { info, type Info } from './info.js';
export type { Answer, MatrixInput, VectorInput } from './input.js';
export type { MatrixSink, MatrixSource, Region } from './layout/blockwise.js';
export { lstsq, lstsqSync, type LeastSquares } from './lstsq.js';
export { Matrix } from './matrix.js';
export { multiply, multiplySync } from './multiply.js';
export type {
  MultiplyOptions,
  CholeskyOptions,
  InverseOptions,
  LeastSquaresOptions,
  Options,
  QrOptions,
  Report,
  SolveOptions,
} from './options.js';
export { measureKernels, type KernelTimes } from './plan/measure.js';
export type { Profile } from './plan/profile.js';
export { tune } from './plan/tune.js';
export { qr, qrSync, QrFactor } from './qr/factor.js';
export { inverse, inverseSync, solve, solveSync } from './solve.js';
export { testRatio } from './test-ratio.js';
