export type { TextOptions } from './delimited/options.js';
export type { Column, Table } from './delimited/table.js';
export type { OutputFormat } from './formats.js';
export type { FileMatrix } from './matrix.js';
export { type BlockReader, openBlocks } from './numpy/blocks.js';
export { type BlockWriter, createBlocks } from './numpy/write-blocks.js';
export {
  readMatrix,
  type ReadOptions,
  readTable,
  readTableBatches,
  type TableBatchOptions,
  type TableOptions,
} from './read.js';
export { checkWritable, writeMatrix, type WriteOptions } from './write.js';
