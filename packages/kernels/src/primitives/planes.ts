// Complex views, whose real and imaginary parts lie in two planes.
import { View } from '@tilewise/tiles';
import type { Primitives } from './primitives.js';

/** The factor that turns stored imaginary parts into true ones: 0 if there are none. */
export const sign = (view: View): number => (view.plane ? (view.conjugated ? -1 : 1) : 0);

/** The imaginary part of the entry at index k is at `k + imagShift(view)` in this array. */
export const imagData = ({ store, plane }: View): Float64Array =>
  plane === View.APART && store.imag ? store.imag.data : store.data;
export const imagShift = ({ plane }: View): number => Math.max(0, plane);

/** The stored imaginary part of an entry whose planes share an array. */
export const imag = (a: View, i: number, j: number): number =>
  a.plane ? a.store.data[a.index(i, j) + a.plane] : 0;

export function put(a: View, i: number, j: number, real: number, imaginary: number): void {
  const at = a.index(i, j);
  a.store.data[at] = real;
  if (a.plane) a.store.data[at + a.plane] = imaginary;
}

/** A complex product as four real ones. `real` takes a complex view for its real plane. */
export function productByPlanes(
  real: Primitives['gemm'],
  c: View,
  alpha: number,
  a: View,
  b: View,
  beta: number,
): void {
  real(c, alpha, a, b, beta);
  if (!c.plane) return;
  const cImag = c.part(true);
  const aImag = a.part(true);
  const bImag = b.part(true);
  if (a.plane && b.plane) real(c, -alpha * sign(a) * sign(b), aImag, bImag, 1);
  real(cImag, a.plane ? alpha * sign(a) * sign(c) : 0, aImag, b, beta);
  if (b.plane) real(cImag, alpha * sign(b) * sign(c), a, bImag, 1);
}
