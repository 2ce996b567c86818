// What users may pass as a matrix, and what they then get back.
import type { MatrixSource } from './blockwise.js';
import type { Matrix } from './matrix.js';

type Complex = { re: number; im: number };

export type VectorInput = ArrayLike<number>;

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
  /* mathjs */
  | { toArray(): unknown };

/** `Then` if the type `A` shows that a matrix is complex, and otherwise `Else`. */
export type IfComplex<A, Then, Else> = 0 extends 1 & A
  ? Else
  : [A] extends [{ imag: ArrayLike<number> } | { complex: true }]
    ? Then
    : [A] extends [ArrayLike<ArrayLike<infer Entry>>]
      ? [Extract<Entry, Complex>] extends [never]
        ? Else
        : Then
      : Else;

/** The matrix that comes of one of type `A`. */
export type Result<A> = IfComplex<A, Matrix & { readonly imag: Float64Array }, Matrix>;

/** What a right-hand side of type `B` gives with a matrix of type `A`: a vector for a vector, unless it is complex. */
export type Answer<B, A = unknown> = IfComplex<
  A,
  Result<A>,
  B extends VectorInput ? Float64Array : Result<B>
>;

/** A result whose type the arguments decide. Only the public call's own signature says what it is. */
export type Untyped = never;
