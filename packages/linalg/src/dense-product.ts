import { denseView, type DenseMatrix } from '@tilewise/tiles';

/** A·x for one column, in plain loops. */
export function denseProduct(a: DenseMatrix, x: DenseMatrix): DenseMatrix {
  const data = new Float64Array(a.rows);
  const imag = a.imag || x.imag ? new Float64Array(a.rows) : undefined;
  const add = (out: Float64Array, sign: number, imaginary: boolean, part: Float64Array): void => {
    const view = denseView(a, imaginary);
    for (let i = 0; i < a.rows; i++) {
      let sum = 0;
      for (let j = 0; j < a.cols; j++) sum += view.get(i, j) * part[j];
      out[i] += sign * sum;
    }
  };
  add(data, 1, false, x.data);
  if (a.imag && x.imag) add(data, -1, true, x.imag);
  if (imag && a.imag) add(imag, 1, true, x.data);
  if (imag && x.imag) add(imag, 1, false, x.imag);
  return { rows: a.rows, cols: 1, data, imag };
}
