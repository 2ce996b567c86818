// A 4 x 4 block of the product fills eight registers. Larger blocks spill on x86-64.
import { entry, View } from './view';

/** The sums that `multiply` leaves, column by column. */
export const SUMS = <i32>memory.data(128, 16);

/** Room for this many entries of either operand. */
export const PACKED_ENTRIES = 256 * 256;
export const PACKED_A = <i32>memory.data(8 * PACKED_ENTRIES, 16);
export const PACKED_B = <i32>memory.data(16 * PACKED_ENTRIES, 16);

/** Packs columns `first` to `end` of rows i to i + 4, with zeros outside the band, starting at `to`. */
export function pack(to: i32, a: View, i: i32, first: i32, end: i32): void {
  const rs = a.rs;
  const cs = a.cs;
  const inside = i + 4 <= a.rows ? i + 3 + a.lo : end;
  const last = i + a.hi;
  let from = a.p + i * rs + first * cs;
  for (let k = first; k < end; k++, to += 32, from += cs) {
    if (k < inside || k > last) {
      for (let r = 0; r < 4; r++) store<f64>(to + 8 * r, entry(a, i + r, k));
    } else if (rs === 8) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    } else {
      v128.store(to, v128.load64_lane(from + rs, v128.load64_zero(from), 1));
      v128.store(to, v128.load64_lane(from + 3 * rs, v128.load64_zero(from + 2 * rs), 1), 16);
    }
  }
}

/** As `pack`, with each entry stored twice: a plain load costs the engine fewer instructions than a splat. */
export function packTwice(to: i32, a: View, i: i32, first: i32, end: i32): void {
  const rs = a.rs;
  const cs = a.cs;
  const inside = i + 4 <= a.rows ? i + 3 + a.lo : end;
  const last = i + a.hi;
  let from = a.p + i * rs + first * cs;
  for (let k = first; k < end; k++, to += 64, from += cs) {
    if (k < inside || k > last) {
      for (let r = 0; r < 4; r++) v128.store(to + 16 * r, f64x2.splat(entry(a, i + r, k)));
    } else {
      v128.store(to, v128.load64_splat(from));
      v128.store(to, v128.load64_splat(from + rs), 16);
      v128.store(to, v128.load64_splat(from + 2 * rs), 32);
      v128.store(to, v128.load64_splat(from + 3 * rs), 48);
    }
  }
}

export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Multiplies `depth` terms of a panel from `pack` and one from `packTwice` into SUMS. */
export function multiply(a: i32, b: i32, depth: i32): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let low0 = top0;
  let low1 = top0;
  let low2 = top0;
  let low3 = top0;
  for (const end = a + 32 * depth; a < end; a += 32, b += 64) {
    const top = v128.load(a);
    const low = v128.load(a, 16);
    let y = v128.load(b);
    top0 = inline.always(madd(top, y, top0));
    low0 = inline.always(madd(low, y, low0));
    y = v128.load(b, 16);
    top1 = inline.always(madd(top, y, top1));
    low1 = inline.always(madd(low, y, low1));
    y = v128.load(b, 32);
    top2 = inline.always(madd(top, y, top2));
    low2 = inline.always(madd(low, y, low2));
    y = v128.load(b, 48);
    top3 = inline.always(madd(top, y, top3));
    low3 = inline.always(madd(low, y, low3));
  }
  v128.store(SUMS, top0);
  v128.store(SUMS, low0, 16);
  v128.store(SUMS, top1, 32);
  v128.store(SUMS, low1, 48);
  v128.store(SUMS, top2, 64);
  v128.store(SUMS, low2, 80);
  v128.store(SUMS, top3, 96);
  v128.store(SUMS, low3, 112);
}
