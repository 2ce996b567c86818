// Complex products with a vector in plain loops, which judge results without the kernels under test.
import { View, type DenseMatrix } from '@tilewise/tiles';
import { general, randomVector } from '../../problem.js';

/** The real parts, then the imaginary parts. */
export type Vector = Float64Array;

export const probeVector = (length: number): Vector => randomVector(2 * length, 2);

/** A row-major matrix as one view. */
export function asView({ rows, cols, data, imag }: DenseMatrix): View {
  if (!imag) return new View({ data }, 0, rows, cols, cols, 1);
  const both = new Float64Array(2 * data.length);
  both.set(data);
  both.set(imag, data.length);
  return new View({ data: both }, 0, rows, cols, cols, 1, data.length);
}

export function times(a: View, v: Vector): Vector {
  const { rows, cols, plane, colStride } = a;
  const { data } = a.store;
  const sign = plane === 0 ? 0 : a.conjugated ? -1 : 1;
  const result = new Float64Array(2 * rows);
  for (let i = 0; i < rows; i++) {
    const first = Math.max(0, i + a.firstDiagonal);
    const last = Math.min(cols - 1, i + a.lastDiagonal);
    let re = 0;
    let im = 0;
    for (let j = first, at = a.index(i, first); j <= last; j++, at += colStride) {
      const x = data[at];
      const y = sign * data[at + plane];
      re += x * v[j] - y * v[cols + j];
      im += x * v[cols + j] + y * v[j];
    }
    result[i] = re;
    result[rows + i] = im;
  }
  return result;
}

export const plus = (u: Vector, v: Vector): Vector => u.map((value, k) => value + v[k]);

/** Aᴴ·B·v */
export const inner = (a: View, b: View, v: Vector): Vector => times(a.adjoint(), times(b, v));

/** H·v, for the Hermitian H whose lower triangle is that of `a`. */
export const hermitian = (a: View, v: Vector): Vector =>
  plus(times(a.lower(), v), times(a.lower(-1).adjoint(), v));

/** ‖got − wanted‖₂ / (n ‖wanted‖₂ ε), for vectors of n entries. */
export function gap(got: Vector, wanted: Vector): number {
  const length = (v: Vector): number => Math.sqrt(v.reduce((sum, value) => sum + value ** 2, 0));
  return length(got.map((value, k) => value - wanted[k])) / (got.length * length(wanted) * 2 ** -54);
}

/** Two square matrices, and the test ratio of their product. */
export function productOfOrder(n: number): { a: DenseMatrix; b: DenseMatrix; probe(c: DenseMatrix): number } {
  const a = general({ rows: n, cols: n });
  const b = { ...a, data: randomVector(n * n, 3) };
  const v = probeVector(n);
  const wanted = times(asView(a), times(asView(b), v));
  return { a, b, probe: (c) => gap(times(asView(c), v), wanted) };
}
