export type { OutputFormat } from './formats.js';
export type { FileMatrix } from './matrix.js';
export { readMatrix, type ReadOptions } from './read.js';
export { checkWritable, writeMatrix, type WriteOptions } from './write.js';
