// Matrices that are read and written a block at a time, so that no rank needs room for the whole.
import type { DenseMatrix } from '@tilewise/tiles';

/** A block's place in its matrix, counting from 0. */
export interface Region {
  row: number;
  col: number;
  rows: number;
  cols: number;
}

export interface MatrixSource {
  readonly rows: number;
  readonly cols: number;
  readonly complex: boolean;
  /** Whether it is one column that stands for a vector. */
  readonly vector?: boolean;
  /** The block, in either order. Its arrays need last only until the next call. */
  read(region: Region): DenseMatrix;
}

export interface MatrixSink {
  /** Comes first, on every rank, with a pause after it until all have done so. */
  open(shape: { rows: number; cols: number; complex: boolean }): void;
  /** Gets row-major blocks. An entry that no rank writes is zero. */
  write(region: Region, block: DenseMatrix): void;
}
