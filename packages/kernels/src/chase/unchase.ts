// X = Q·X, where Q is the product of a chase's reflectors in the order of their sweeps. A reflector overlaps only those
// of the same or an earlier step in later sweeps. So a group of sweeps can be applied step by step, from the first step
// on. The reflectors of one step are the columns of a diamond V, and their product is I − V·T·Vᴴ.
import type { View } from '@tilewise/tiles';
import { imag, put } from '../primitives/planes.js';
import type { Primitives, Sweeps } from '../primitives/primitives.js';
import { sweepStart } from './sweeps.js';

/** The sweeps in a diamond. More make better products, but with more zeros. */
const DIAMOND = 16;

/** Fills V with the reflectors that start `skipped` entries into each sweep from s, and the diagonal of T with τ. */
function gather(
  v: View,
  t: View,
  stored: View,
  { width, from }: Sweeps,
  n: number,
  s: number,
  skipped: number,
): void {
  const [target, source] = [v.store.data, stored.store.data];
  for (let k = 0; k < v.cols; k++) {
    const start = sweepStart(n, from, s + k) + skipped;
    const end = Math.min(k + width, v.rows);
    for (let part = 0; part < (v.plane ? 2 : 1); part++) {
      const out = v.index(0, k) + part * v.plane;
      const at = stored.offset + part * stored.plane + start - k;
      for (let i = 0; i < v.rows; i++) target[out + i] = i > k && i < end ? source[at + i] : 0;
    }
    v.set(k, k, 1);
    put(t, k, k, stored.get(start, 0), imag(stored, start, 0));
  }
}

/** Column k of T is −τ·T·Vᴴ·v above its diagonal, and zero below. `products` is Vᴴ·V. */
function completeFactor(t: View, products: View): void {
  for (let k = 0; k < t.cols; k++) {
    const [tau, tauIm] = [t.get(k, k), imag(t, k, k)];
    for (let i = 0; i < k; i++) {
      let re = 0;
      let im = 0;
      for (let j = i; j < k; j++) {
        re += t.get(i, j) * products.get(j, k);
        if (!t.plane) continue;
        re -= imag(t, i, j) * imag(products, j, k);
        im += t.get(i, j) * imag(products, j, k) + imag(t, i, j) * products.get(j, k);
      }
      put(t, i, k, tauIm * im - tau * re, -tau * im - tauIm * re);
      put(t, k, i, 0, 0);
    }
  }
}

export function unchaseByProducts(ops: Primitives, x: View, stored: View, sweeps: Sweeps): void {
  const { width, from, end } = sweeps;
  const { scratch } = ops;
  const n = x.rows;
  const complex = x.plane !== 0;
  for (let s = from + DIAMOND * Math.floor((end - from - 1) / DIAMOND); s >= from; s -= DIAMOND) {
    for (let r = s + 1; r < n; r += width) {
      const count = Math.min(DIAMOND, end - s, n - r);
      const rows = x.block(r, 0, Math.min(width + count - 1, n - r), x.cols);
      const mark = scratch.mark();
      const v = scratch.matrix(rows.rows, count, complex);
      const y = scratch.matrix(rows.rows, count, complex);
      const t = scratch.matrix(count, count, complex);
      const products = scratch.matrix(count, count, complex);
      const w = scratch.matrix(count, x.cols, complex);
      gather(v, t, stored, sweeps, n, s, r - s - 1);
      ops.gemm(products, 1, v.adjoint(), v, 0);
      completeFactor(t, products);
      ops.gemm(y, 1, v, t, 0);
      ops.gemm(w, 1, v.adjoint(), rows, 0);
      ops.gemm(rows, -1, y, w, 1);
      scratch.release(mark);
    }
  }
}
