// Norms of a matrix that is known only by what it does to a vector, such as an inverse behind a factor.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Steps } from '../call/call.js';
import { scaleRows } from '../dense.js';

/** Multiplies a column by the matrix, or by its adjoint. The result may hold NaN or infinity. */
export type Operator = (x: DenseMatrix, adjoint: boolean) => Steps<DenseMatrix>;

export function column(n: number, entry: (i: number) => number): DenseMatrix {
  const data = new Float64Array(n);
  for (let i = 0; i < n; i++) data[i] = entry(i);
  return { rows: n, cols: 1, data };
}

const moduli = ({ data, imag }: DenseMatrix): Float64Array =>
  imag ? data.map((real, i) => Math.hypot(real, imag[i])) : data.map(Math.abs);

const total = (x: DenseMatrix): number => moduli(x).reduce((sum, value) => sum + value, 0);

function signs(x: DenseMatrix): DenseMatrix {
  const sizes = moduli(x);
  const data = x.data.map((value, i) => (sizes[i] > 0 ? value / sizes[i] : 1));
  return {
    rows: x.rows,
    cols: 1,
    data,
    imag: x.imag?.map((value, i) => (sizes[i] > 0 ? value / sizes[i] : 0)),
  };
}

/**
 * A lower bound on the 1-norm, seldom off by more than 3, in about five products. Hager's ascent moves to the
 * column that the gradient favours until that gains nothing; Higham's alternating vector covers its blind spots.
 */
export function* estimateNorm1(n: number, apply: Operator): Steps<number> {
  let y = yield* apply(
    column(n, () => 1 / n),
    false,
  );
  let best = total(y);
  for (let step = 0, previous = -1; step < 4 && n > 1; step++) {
    const gradient = moduli(yield* apply(signs(y), true));
    const steepest = gradient.reduce((at, value, i) => (value > gradient[at] ? i : at), 0);
    if (previous >= 0 && !(gradient[steepest] > gradient[previous])) break;
    y = yield* apply(
      column(n, (i) => (i === steepest ? 1 : 0)),
      false,
    );
    const before = best;
    best = Math.max(best, total(y));
    if (step > 0 && !(best > before)) break;
    previous = steepest;
  }
  if (n > 1) {
    const alternating = column(n, (i) => ((i % 2 ? -1 : 1) * (1 + i / (n - 1))) / (1.5 * n));
    best = Math.max(best, total(yield* apply(alternating, false)));
  }
  return Number.isNaN(best) ? Infinity : best;
}

/** A lower bound on the 2-norm by the power method. It is sharp when one singular value stands out. */
export function* estimateNorm2(n: number, apply: Operator): Steps<number> {
  let x = column(n, (i) => Math.sin(1 + i * i));
  let length = 0;
  for (let step = 0; step < 5; step++) {
    if (step > 0) x = yield* apply(x, step % 2 === 0);
    const sizes = moduli(x);
    const most = sizes.reduce((a, b) => Math.max(a, b), 0);
    if (!(most > 0 && most < Infinity)) return most === 0 ? 0 : Infinity;
    length = most * Math.sqrt(sizes.reduce((sum, size) => sum + (size / most) ** 2, 0));
    x = scaleRows(x, () => 1 / length);
  }
  return length;
}
