// The powers of a predictor x. Those of a year or a timestamp are too nearly parallel to fit, so the columns are
// u, u², ... with u = (x − centre) / scale. Without an intercept to take up the shift they are z, z·u, z·u², ...
// with z = x / scale. Either way they span what the plain powers span.
import { addProduct, type DoubleDouble } from './double-double.js';

export interface Centring {
  centre: number;
  scale: number;
}

export const PLAIN: Centring = { centre: 0, scale: 1 };

/** Enough values to place the median well inside the data. */
const SAMPLE = 1000;

/** A median ignores outliers. As it is one of the values and the scale is a power of 2, u is usually exact. */
export function centringOf(values: Float64Array, rows: Int32Array): Centring {
  const count = Math.min(rows.length, SAMPLE);
  const sample = Float64Array.from(
    { length: count },
    (_, k) => values[rows[Math.floor((k * rows.length) / count)]],
  );
  const centre = sample.sort()[count >> 1];
  const reach = rows.reduce((most, row) => Math.max(most, Math.abs(values[row] - centre)), 0);
  return { centre, scale: 2 ** Math.floor(Math.log2(reach || Math.abs(centre) || 1)) };
}

/**
 * Turns the coefficients of a polynomial in u into those of the same polynomial in x, in place, by Horner's rule.
 * `lowest` is the power of x that the first belongs to. The terms cancel, hence the extra precision.
 */
export function uncentre(coefficients: DoubleDouble[], { centre, scale }: Centring, lowest: number): void {
  const last = coefficients.length - 1;
  for (let done = 0; done < last; done++)
    for (let k = last - 1; k >= done; k--)
      coefficients[k] = addProduct(coefficients[k], -centre / scale, coefficients[k + 1]);
  for (let k = 0; k <= last; k++)
    for (let power = 0; power < k + lowest; power++)
      coefficients[k] = [coefficients[k][0] / scale, coefficients[k][1] / scale];
}
