// A result that is written a block at a time, so that no rank needs room for the whole.
import type { DenseMatrix, Region } from '@tilewise/tiles';

export interface MatrixSink {
  /** Comes first, on every rank, with a pause after it until all have done so. */
  open(shape: { rows: number; cols: number; complex: boolean }): void;
  /** Gets row-major blocks. An entry that no rank writes is zero. */
  write(region: Region, block: DenseMatrix): void;
}
