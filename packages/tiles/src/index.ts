export type { DenseMatrix } from './dense.js';
export { TilewiseError, type ErrorCode, type ErrorDetails } from './error.js';
export { allocate, availableMemory, requireMemory } from './memory.js';
