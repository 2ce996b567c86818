// The solvers that find vectors too. Both divide and conquer.
export { bidiagonalVectors } from './bidiagonal.js';
export { tridiagonalVectors } from './tridiagonal.js';
