export { cholesky, type CholeskyOptions } from './algorithms/cholesky.js';
export { inverse, type InverseOptions } from './algorithms/inverse.js';
export { choleskySolve, triangularSolve, type TriangularSolveOptions } from './algorithms/solve.js';
export { triangularInverse, type TriangularInverseOptions } from './algorithms/triangular-inverse.js';
export { triangularProduct } from './algorithms/triangular-product.js';
export { GraphBuilder, type Task } from './builder.js';
export { Access, type Args, type Graph, type Handle, locate, type Operation, taskLabel } from './graph.js';
export type { TileGrid } from './grid.js';
export { criticalPath, priorities, taskWeights, type Weights } from './weights.js';
