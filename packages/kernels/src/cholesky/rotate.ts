// The factor of L·Lᴴ ± X·Xᴴ, by a rotation for each column l of L and each column x of X. With d the diagonal entry of
// l and e the entry of x beside it, the new one is r = √(d² ± |e|²), and with c = d/r and s = e/r:
//   adding:       l' = c·l + s̄·x,     x' = c·x − s·l      (a plane rotation);
//   subtracting:  l' = c·l − s̄·x,     x' = (x − s·l')/c   (a hyperbolic one, in the mixed form that is stable).
// A tile of rotations has c in the even columns and s in the odd ones.
import { TilewiseError, type View } from '@tilewise/tiles';
import { imag, put } from '../primitives/planes.js';

function turnReal(
  l: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  count: number,
  c: number,
  s: number,
  adding: boolean,
): void {
  const [keep, take] = adding ? [c, s] : [1 / c, s / c];
  for (let i = 0; i < count; i++) {
    const before = l[at + i];
    const after = adding ? c * before + s * x[from + i] : c * before - s * x[from + i];
    x[from + i] = keep * x[from + i] - take * (adding ? before : after);
    l[at + i] = after;
  }
}

/** Applies the rotation of column j of L and column k of X to their rows from `first` on. */
function turn(rotations: View, l: View, x: View, j: number, k: number, first: number, adding: boolean): void {
  const c = rotations.get(j, 2 * k);
  const s = rotations.get(j, 2 * k + 1);
  if (!l.plane)
    return turnReal(
      l.store.data,
      l.index(first, j),
      x.store.data,
      x.index(first, k),
      l.rows - first,
      c,
      s,
      adding,
    );
  const t = imag(rotations, j, 2 * k + 1);
  const sign = adding ? 1 : -1;
  const scale = adding ? 1 : 1 / c;
  const keep = adding ? c : 1;
  const [left, right] = [l.store.data, x.store.data];
  for (let i = first, p = l.index(first, j), q = x.index(first, k); i < l.rows; i++, p++, q++) {
    const real = c * left[p] + sign * (s * right[q] + t * right[q + x.plane]);
    const imaginary = c * left[p + l.plane] + sign * (s * right[q + x.plane] - t * right[q]);
    const u = adding ? left[p] : real;
    const v = adding ? left[p + l.plane] : imaginary;
    right[q] = scale * (keep * right[q] - (s * u - t * v));
    right[q + x.plane] = scale * (keep * right[q + x.plane] - (s * v + t * u));
    left[p] = real;
    left[p + l.plane] = imaginary;
  }
}

function checkShapes(rotations: View, l: View, x: View): void {
  const alike = !l.plane === !x.plane && !l.plane === !rotations.plane;
  if (alike && x.rows === l.rows && rotations.rows === l.cols && rotations.cols === 2 * x.cols) return;
  throw new TilewiseError('SHAPE', `The rotations and X do not fit a ${l.rows} x ${l.cols} tile of L.`);
}

/** For a tile on the diagonal. Returns 0, or the order of the first minor that is no longer positive. */
export function findRotations(l: View, x: View, rotations: View, adding: boolean): number {
  checkShapes(rotations, l, x);
  for (let j = 0; j < l.cols; j++) {
    for (let k = 0; k < x.cols; k++) {
      const d = l.get(j, j);
      const size = x.plane ? Math.hypot(x.get(j, k), imag(x, j, k)) : Math.abs(x.get(j, k));
      // Written this way round so that NaN fails too.
      if (!adding && !(d > size)) return j + 1;
      const ratio = Math.min(d, size) / Math.max(d, size);
      const r = adding
        ? Math.max(d, size) * Math.sqrt(1 + ratio * ratio)
        : d * Math.sqrt((1 - ratio) * (1 + ratio));
      put(rotations, j, 2 * k, d / r, 0);
      put(rotations, j, 2 * k + 1, x.get(j, k) / r, imag(x, j, k) / r);
      l.set(j, j, r);
      turn(rotations, l, x, j, k, j + 1, adding);
    }
  }
  return 0;
}

/** For a tile below it. */
export function applyRotations(rotations: View, l: View, x: View, adding: boolean): void {
  checkShapes(rotations, l, x);
  for (let j = 0; j < l.cols; j++) for (let k = 0; k < x.cols; k++) turn(rotations, l, x, j, k, 0, adding);
}
