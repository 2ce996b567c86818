// What users may pass as a matrix, and what they then get back.
import type { Matrix } from './matrix.js';

export type { Columns, MatrixInput } from '@tilewise/tiles';

type Complex = { re: number; im: number };

export type VectorInput = ArrayLike<number>;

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

/** The type that stands for A + X·Xᴴ, which is complex if X is. */
export type Updated<A, X> = (
  0 extends 1 & X ? false : IfComplex<[X], true, IfComplex<X, true, false>>
) extends true
  ? { complex: true }
  : A;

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

/** What a factor is of, where its type does not say. Only `any` lets every factor go where such a one is expected. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Unstated = any;
