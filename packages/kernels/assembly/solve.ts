import { multiply, pack, PACKED_A, PACKED_B, packTwice, SUMS } from './microkernel';
import { factor, flip, operand, View } from './view';

/** Finishes columns j to j + 4 of the packed rows, given in SUMS what the known columns contribute. `t` is flipped. */
function substitute(t: View, j: i32, upper: bool): void {
  const width = min(4, t.rows - j);
  const step = upper ? 1 : -1;
  const start = upper ? j : j + width - 1;
  for (let s = start; s !== start + step * width; s += step) {
    const x = PACKED_A + 32 * s;
    let top = f64x2.sub(v128.load(x), v128.load(SUMS + 32 * (s - j)));
    let low = f64x2.sub(v128.load(x, 16), v128.load(SUMS + 32 * (s - j), 16));
    for (let k = start; k !== s; k += step) {
      const y = v128.load64_splat(t.p + s * t.rs + k * t.cs);
      top = f64x2.sub(top, f64x2.mul(y, v128.load(PACKED_A + 32 * k)));
      low = f64x2.sub(low, f64x2.mul(y, v128.load(PACKED_A + 32 * k, 16)));
    }
    const pivot = v128.load64_splat(t.p + s * (t.rs + t.cs));
    v128.store(x, f64x2.div(top, pivot));
    v128.store(x, f64x2.div(low, pivot), 16);
  }
}

/** b = alpha b inverse(t), for a triangle t of order 256 or less, four rows at a time. */
export function solve(): void {
  const b = operand(0);
  const t = operand(1);
  const alpha = factor(0);
  const n = t.rows;
  const upper = t.lo >= 0;
  flip(t);
  for (let j = 0; j < n; j += 4) packTwice(PACKED_B + 16 * j * n, t, j, upper ? 0 : j + 4, upper ? j : n);
  for (let i = 0; i < b.rows; i += 4) {
    pack(PACKED_A, b, i, 0, n);
    for (let done = 0; done < n; done += 4) {
      const j = upper ? done : ((n - 1) & ~3) - done;
      if (upper) multiply(PACKED_A, PACKED_B + 16 * j * n, j);
      else multiply(PACKED_A + 32 * (j + 4), PACKED_B + 16 * j * n, max(0, n - j - 4));
      substitute(t, j, upper);
    }
    const height = min(4, b.rows - i);
    for (let j = 0; j < n; j++) {
      for (let r = 0; r < height; r++) {
        store<f64>(b.p + (i + r) * b.rs + j * b.cs, alpha * load<f64>(PACKED_A + 32 * j + 8 * r));
      }
    }
  }
}
