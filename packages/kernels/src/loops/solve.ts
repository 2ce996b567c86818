// b = alpha b t⁻¹ by substitution: xⱼ = (alpha bⱼ − Σ xₖ tₖⱼ) / tⱼⱼ, over the columns k that are known.
import type { View } from '@tilewise/tiles';
import { imagData, imagShift, sign } from '../primitives/planes.js';

/** Finds column j from the `count` columns that start at `first`, on the plane `shift` after the real one. */
function realColumn(
  b: View,
  shift: number,
  alpha: number,
  t: View,
  j: number,
  first: number,
  count: number,
): void {
  const x = b.store.data;
  const entries = t.store.data;
  const pivot = t.get(j, j);
  const { colStride: across } = b;
  const { rowStride: down } = t;
  for (let i = 0; i < b.rows; i++) {
    const at = b.index(i, j) + shift;
    let rest = alpha * x[at];
    for (
      let k = 0, p = b.index(i, first) + shift, q = t.index(first, j);
      k < count;
      k++, p += across, q += down
    ) {
      rest -= x[p] * entries[q];
    }
    x[at] = rest / pivot;
  }
}

function complexColumn(b: View, alpha: number, t: View, j: number, first: number, count: number): void {
  const x = b.store.data;
  const entries = t.store.data;
  const imaginary = imagData(t);
  const shift = imagShift(t);
  // b is solved as it is stored.
  const flip = sign(t) * sign(b);
  const pivot = t.get(j, j);
  const { colStride: across, plane } = b;
  const { rowStride: down } = t;
  for (let i = 0; i < b.rows; i++) {
    const at = b.index(i, j);
    let rest = alpha * x[at];
    let restImag = alpha * x[at + plane];
    for (let k = 0, p = b.index(i, first), q = t.index(first, j); k < count; k++, p += across, q += down) {
      const entryImag = flip * imaginary[q + shift];
      rest -= x[p] * entries[q] - x[p + plane] * entryImag;
      restImag -= x[p] * entryImag + x[p + plane] * entries[q];
    }
    x[at] = rest / pivot;
    x[at + plane] = restImag / pivot;
  }
}

export function solve(b: View, alpha: number, t: View): void {
  const n = t.rows;
  const upper = t.firstDiagonal >= 0;
  for (let known = 0; known < n; known++) {
    const j = upper ? known : n - 1 - known;
    const first = upper ? 0 : j + 1;
    if (t.plane) complexColumn(b, alpha, t, j, first, known);
    else realColumn(b, 0, alpha, t, j, first, known);
    if (b.plane && !t.plane) realColumn(b, b.plane, alpha, t, j, first, known);
  }
}
