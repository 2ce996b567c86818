import { multiply, pack, PACKED_A, PACKED_B, packTwice, SUMS } from './microkernel';
import { factor, flip, operand, View } from './view';

/** Finishes columns j to j + 4 of the packed rows, given in SUMS what the known columns contribute. `t` is flipped. */
function substitute(t: View, j: i32, upper: bool): void {
  const width = min(4, t.rows - j);
  const step = upper ? 1 : -1;
  const start = upper ? j : j + width - 1;
  if (width === 4) {
    const corner = t.p + start * (t.rs + t.cs);
    substituteFour(
      PACKED_A + 32 * start,
      SUMS + 32 * (start - j),
      32 * step,
      corner,
      step * t.rs,
      step * t.cs,
    );
    return;
  }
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

/** Writes alpha times the packed rows to rows i to i + 4 of b. */
function unpack(b: View, i: i32, alpha: f64): void {
  const height = min(4, b.rows - i);
  const scale = f64x2.splat(alpha);
  const rs = b.rs;
  const cs = b.cs;
  let out = b.p + i * rs;
  for (let from = PACKED_A, end = from + 32 * b.cols; from < end; from += 32, out += cs) {
    if (height === 4 && rs === 8) {
      v128.store(out, f64x2.mul(scale, v128.load(from)));
      v128.store(out, f64x2.mul(scale, v128.load(from, 16)), 16);
    } else {
      for (let r = 0; r < height; r++) store<f64>(out + r * rs, alpha * load<f64>(from + 8 * r));
    }
  }
}

/** `substitute` for four columns, in registers. `step`, `down` and `across` lead on in the order of solving. */
function substituteFour(x: i32, sums: i32, step: i32, corner: i32, down: i32, across: i32): void {
  for (const end = x + 32; x < end; x += 16, sums += 16) {
    let x0 = f64x2.sub(v128.load(x), v128.load(sums));
    let x1 = f64x2.sub(v128.load(x + step), v128.load(sums + step));
    let x2 = f64x2.sub(v128.load(x + 2 * step), v128.load(sums + 2 * step));
    let x3 = f64x2.sub(v128.load(x + 3 * step), v128.load(sums + 3 * step));
    let at = corner;
    x0 = f64x2.div(x0, v128.load64_splat(at));
    x1 = f64x2.sub(x1, f64x2.mul(x0, v128.load64_splat(at + down)));
    x2 = f64x2.sub(x2, f64x2.mul(x0, v128.load64_splat(at + 2 * down)));
    x3 = f64x2.sub(x3, f64x2.mul(x0, v128.load64_splat(at + 3 * down)));
    at += down + across;
    x1 = f64x2.div(x1, v128.load64_splat(at));
    x2 = f64x2.sub(x2, f64x2.mul(x1, v128.load64_splat(at + down)));
    x3 = f64x2.sub(x3, f64x2.mul(x1, v128.load64_splat(at + 2 * down)));
    at += down + across;
    x2 = f64x2.div(x2, v128.load64_splat(at));
    x3 = f64x2.sub(x3, f64x2.mul(x2, v128.load64_splat(at + down)));
    v128.store(x, x0);
    v128.store(x + step, x1);
    v128.store(x + 2 * step, x2);
    v128.store(x + 3 * step, f64x2.div(x3, v128.load64_splat(at + down + across)));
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
    unpack(b, i, alpha);
  }
}
