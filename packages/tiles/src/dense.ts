/** A matrix in one flat array, or two if it is complex. */
export interface DenseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
  /** The imaginary parts, laid out as `data` is. */
  readonly imag?: Float64Array;
  /** `'row'` unless given. */
  readonly order?: 'row' | 'column';
}
