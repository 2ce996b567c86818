// What users may pass as a matrix.
import type { DenseMatrix } from '../dense.js';

type Complex = { re: number; im: number };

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

/** A matrix, or one column. */
export type Columns = MatrixInput | ArrayLike<number | Complex>;

export type MatrixInput =
  | ArrayLike<ArrayLike<number | Complex>>
  | {
      rows: number;
      cols: number;
      data: ArrayLike<number>;
      imag?: ArrayLike<number>;
      order?: 'row' | 'column';
    }
  | MatrixSource
  /* ml-matrix */
  | { rows: number; columns: number; get(i: number, j: number): number }
  /* scijs ndarray */
  | { shape: readonly number[]; get(...index: number[]): unknown }
  /* mathjs and numpy-ts */
  | { toArray(): unknown };
