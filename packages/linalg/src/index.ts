export { TilewiseError, type ErrorCode } from '@tilewise/tiles';
export { cholesky, choleskySync, type CholeskyFactor } from './cholesky/factor.js';
export { info, type Info } from './info.js';
export type { Answer, MatrixInput, VectorInput } from './input.js';
export type { Matrix } from './matrix.js';
export type { CholeskyOptions, InverseOptions, Options, Report } from './options.js';
export { inverse, inverseSync, solve, solveSync } from './solve.js';
export { testRatio } from './test-ratio.js';
