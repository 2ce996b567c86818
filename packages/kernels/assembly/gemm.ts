import { multiply, pack, PACKED_A, PACKED_B, PACKED_ENTRIES, packTwice, SUMS } from './microkernel';
import { thinProduct } from './thin';
import { factor, flip, operand, View } from './view';

/** Adds SUMS into the block of c at (i, j). */
function update(c: View, i: i32, j: i32, alpha: f64, beta: f64): void {
  let out = c.p + 8 * i + j * c.cs;
  if (i + 4 <= c.rows && j + 4 <= c.cols && j - i - 3 >= c.lo && j + 3 - i <= c.hi) {
    const scale = f64x2.splat(alpha);
    const keep = f64x2.splat(beta);
    for (let from = SUMS; from < SUMS + 128; from += 32, out += c.cs) {
      let top = f64x2.mul(scale, v128.load(from));
      let low = f64x2.mul(scale, v128.load(from, 16));
      if (beta !== 0) {
        top = f64x2.add(top, f64x2.mul(keep, v128.load(out)));
        low = f64x2.add(low, f64x2.mul(keep, v128.load(out, 16)));
      }
      v128.store(out, top);
      v128.store(out, low, 16);
    }
    return;
  }
  for (let s = 0; s < min(4, c.cols - j); s++, out += c.cs) {
    for (let r = max(0, j + s - c.hi - i); r < min(4, min(c.rows, j + s - c.lo + 1) - i); r++) {
      const sum = alpha * load<f64>(SUMS + 32 * s + 8 * r);
      store<f64>(out + 8 * r, beta === 0 ? sum : sum + beta * load<f64>(out + 8 * r));
    }
  }
}

/** The size of the fewest equal parts of n that are multiples of 4 and do not pass `most`. */
function evenPart(n: i32, most: i32): i32 {
  const parts = max(1, (n + most - 1) / most);
  return max(4, ((n + parts - 1) / parts + 3) & ~3);
}

/** c = alpha a b + beta c, skipping whatever the three bands rule out. */
export function gemm(): void {
  const c = operand(0);
  const a = operand(1);
  const b = operand(2);
  const alpha = factor(0);
  const depth = alpha === 0 ? 0 : a.cols;
  if (depth > 0 && thinProduct(c, alpha, a, b, factor(1))) return;
  flip(b);
  const slice = evenPart(depth, 384);
  const height = evenPart(c.rows, (PACKED_ENTRIES / slice) & ~3);
  for (let i0 = 0; i0 < c.rows; i0 += height) {
    const iEnd = min(c.rows, i0 + height);
    for (let k0 = 0; k0 === 0 || k0 < depth; k0 += slice) {
      const kEnd = min(depth, k0 + slice);
      const panel = 8 * (kEnd - k0);
      const beta = k0 === 0 ? factor(1) : 1;
      for (let i = i0; i < iEnd; i += 4) {
        const first = max(k0, i + a.lo);
        pack(PACKED_A + (i - i0) * panel + 32 * (first - k0), a, i, first, min(kEnd, i + 4 + a.hi));
      }
      for (let j = max(0, (i0 + c.lo) & ~3); j < min(c.cols, iEnd + c.hi); j += 4) {
        const bFirst = max(k0, j + b.lo);
        const bEnd = min(kEnd, j + 4 + b.hi);
        packTwice(PACKED_B + 64 * (bFirst - k0), b, j, bFirst, bEnd);
        for (let i = max(i0, (j - c.hi) & ~3); i < min(iEnd, j + 4 - c.lo); i += 4) {
          const first = max(bFirst, i + a.lo);
          const terms = max(0, min(bEnd, i + 4 + a.hi) - first);
          if (terms === 0 && beta === 1) continue;
          const skip = terms > 0 ? 32 * (first - k0) : 0;
          multiply(PACKED_A + (i - i0) * panel + skip, PACKED_B + 2 * skip, terms);
          update(c, i, j, alpha, beta);
        }
      }
    }
  }
}
