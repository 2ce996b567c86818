// Matrices that are read and written a block at a time, so that no rank needs room for the whole.
import { denseView, type DenseMatrix } from '@tilewise/tiles';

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

export function sourceOf(a: DenseMatrix): MatrixSource {
  return {
    rows: a.rows,
    cols: a.cols,
    complex: !!a.imag,
    read({ row, col, rows, cols }) {
      const plane = (imaginary: boolean): Float64Array => {
        const [from, out] = [
          denseView(a, imaginary).block(row, col, rows, cols),
          new Float64Array(rows * cols),
        ];
        for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) out[i * cols + j] = from.get(i, j);
        return out;
      };
      return { rows, cols, data: plane(false), imag: a.imag && plane(true) };
    },
  };
}
