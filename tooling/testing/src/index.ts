export { adjoint, maxDifference, norm1, product, sameBits, scaled } from './arithmetic.js';
export { randomEliminations } from './eliminations.js';
export { conditioned, hermitianPart, positiveDefinite, random, turned } from './generate.js';
export { diagonal, fromRows, identity, minMatrix, type Matrix } from './matrix.js';
export {
  choleskyRatio,
  inverseRatio,
  leastSquaresRatio,
  orthogonalityRatio,
  qrRatio,
  solveRatio,
  spectralRatio,
} from './ratios.js';

/** The folder of public test matrices. Tests that need it are skipped when it is undefined. */
export const testData: string | undefined = process.env.TILEWISE_TEST_DATA || undefined;
