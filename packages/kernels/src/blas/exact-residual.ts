// (H + L) −= A·X with about twice the digits of a double: H takes the rounded sums, and L what rounding drops.
// Dekker's split gives the error of each product, and Knuth's two-sum that of each addition.
import { TilewiseError, type View } from '@tilewise/tiles';
import { sign } from '../primitives/planes.js';

const SPLIT = 2 ** 27 + 1;

function subtract(a: View, x: View, factor: number, high: View, low: View): void {
  // The inner loop follows the contiguous side of A.
  const down = a.rowStride === 1;
  const [lines, length] = down ? [a.cols, a.rows] : [a.rows, a.cols];
  const [aStep, xStep, outStep] = down ? [1, 0, 1] : [a.colStride, x.rowStride, 0];
  for (let c = 0; c < x.cols; c++) {
    const from = (view: View, i: number, j: number): Float64Array =>
      view.store.data.subarray(view.index(i, j));
    for (let line = 0; line < lines; line++) {
      const [i, k] = down ? [0, line] : [line, 0];
      const [entries, terms, sums, errors] = [
        from(a, i, k),
        from(x, k, c),
        from(high, i, c),
        from(low, i, c),
      ];
      for (let n = 0, p = 0, q = 0, out = 0; n < length; n++, p += aStep, q += xStep, out += outStep) {
        const u = entries[p];
        const v = -factor * terms[q];
        const uHigh = SPLIT * u - (SPLIT * u - u);
        const vHigh = SPLIT * v - (SPLIT * v - v);
        const product = u * v;
        const lost =
          uHigh * vHigh - product + uHigh * (v - vHigh) + (u - uHigh) * vHigh + (u - uHigh) * (v - vHigh);
        const before = sums[out];
        const sum = before + product;
        const added = sum - before;
        sums[out] = sum;
        errors[out] += before - (sum - added) + (product - added) + lost;
      }
    }
  }
}

export function exactResidual(a: View, x: View, high: View, low: View): void {
  if (a.cols !== x.rows || [high, low].some((out) => out.rows !== a.rows || out.cols !== x.cols)) {
    throw new TilewiseError(
      'SHAPE',
      `The sums do not fit ${a.rows} x ${a.cols} times ${x.rows} x ${x.cols}.`,
    );
  }
  subtract(a, x, 1, high, low);
  if (a.plane && x.plane) subtract(a.part(true), x.part(true), -sign(a) * sign(x), high, low);
  if (a.plane) subtract(a.part(true), x, sign(a), high.part(true), low.part(true));
  if (x.plane) subtract(a, x.part(true), sign(x), high.part(true), low.part(true));
}
