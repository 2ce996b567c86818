// Products of one real plane of a block with vectors. Its columns are `cs` bytes apart, and are taken two or four at a time.
import { madd } from './microkernel';

function total(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

function addAt(at: i32, x: f64): void {
  store<f64>(at, load<f64>(at) + x);
}

function factorAt(sign: f64, at: i32): v128 {
  return f64x2.splat(sign * load<f64>(at));
}

export function dot(x: i32, y: i32, n: i32): f64 {
  let sum = f64x2.splat(0);
  let i = 0;
  for (; i + 16 <= 8 * n; i += 16) sum = inline.always(madd(v128.load(x + i), v128.load(y + i), sum));
  return total(sum) + (n & 1 ? load<f64>(x + i) * load<f64>(y + i) : 0);
}

/** y += factor x. */
export function addMultiple(y: i32, factor: f64, x: i32, n: i32): void {
  const f = f64x2.splat(factor);
  let i = 0;
  for (; i + 16 <= 8 * n; i += 16)
    v128.store(y + i, inline.always(madd(v128.load(x + i), f, v128.load(y + i))));
  if (n & 1) addAt(y + i, factor * load<f64>(x + i));
}

/** y += sign a x. */
export function addProduct(y: i32, sign: f64, a: i32, cs: i32, rows: i32, cols: i32, x: i32): void {
  const whole = 8 * (rows & ~1);
  let j = 0;
  for (; j + 4 <= cols; j += 4, a += 4 * cs, x += 32) {
    const x0 = factorAt(sign, x);
    const x1 = factorAt(sign, x + 8);
    const x2 = factorAt(sign, x + 16);
    const x3 = factorAt(sign, x + 24);
    for (let i = 0, p = a; i < whole; i += 16, p += 16) {
      let sum = inline.always(madd(v128.load(p), x0, v128.load(y + i)));
      sum = inline.always(madd(v128.load(p + cs), x1, sum));
      sum = inline.always(madd(v128.load(p + 2 * cs), x2, sum));
      v128.store(y + i, inline.always(madd(v128.load(p + 3 * cs), x3, sum)));
    }
    if (rows & 1)
      for (let k = 0; k < 4; k++)
        addAt(y + whole, sign * load<f64>(a + k * cs + whole) * load<f64>(x + 8 * k));
  }
  for (; j < cols; j++, a += cs, x += 8) addMultiple(y, sign * load<f64>(x), a, rows);
}

/** y += sign aᵀ x. */
export function addTransposed(y: i32, sign: f64, a: i32, cs: i32, rows: i32, cols: i32, x: i32): void {
  const whole = 8 * (rows & ~1);
  let j = 0;
  for (; j + 4 <= cols; j += 4, a += 4 * cs, y += 32) {
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let i = 0, p = a; i < whole; i += 16, p += 16) {
      const across = v128.load(x + i);
      sum0 = inline.always(madd(v128.load(p), across, sum0));
      sum1 = inline.always(madd(v128.load(p + cs), across, sum1));
      sum2 = inline.always(madd(v128.load(p + 2 * cs), across, sum2));
      sum3 = inline.always(madd(v128.load(p + 3 * cs), across, sum3));
    }
    addAt(y, sign * total(sum0));
    addAt(y + 8, sign * total(sum1));
    addAt(y + 16, sign * total(sum2));
    addAt(y + 24, sign * total(sum3));
    if (rows & 1)
      for (let k = 0; k < 4; k++)
        addAt(y + 8 * k, sign * load<f64>(a + k * cs + whole) * load<f64>(x + whole));
  }
  for (; j < cols; j++, a += cs, y += 8) addAt(y, sign * dot(a, x, rows));
}

/** y += sign a x, from the lower triangle of a plane that is symmetric, or `skew` with a diagonal of zeros. */
export function addMirrored(y: i32, sign: f64, a: i32, cs: i32, n: i32, skew: bool, x: i32): void {
  const mirror = skew ? -sign : sign;
  const whole = 8 * (n & ~1);
  if (!skew)
    for (let j = 0; j < 8 * n; j += 8)
      addAt(y + j, sign * load<f64>(a + (j >> 3) * cs + j) * load<f64>(x + j));
  for (let j = 0; j < whole; j += 16, a += 2 * cs) {
    const x0 = factorAt(sign, x + j);
    const x1 = factorAt(sign, x + j + 8);
    let sum0 = f64x2.splat(0);
    let sum1 = sum0;
    for (let i = j + 16; i < whole; i += 16) {
      const a0 = v128.load(a + i);
      const a1 = v128.load(a + cs + i);
      const across = v128.load(x + i);
      v128.store(y + i, inline.always(madd(a1, x1, inline.always(madd(a0, x0, v128.load(y + i))))));
      sum0 = inline.always(madd(a0, across, sum0));
      sum1 = inline.always(madd(a1, across, sum1));
    }
    const corner = load<f64>(a + j + 8);
    addAt(y + j, mirror * (total(sum0) + corner * load<f64>(x + j + 8)));
    addAt(y + j + 8, mirror * total(sum1) + sign * corner * load<f64>(x + j));
    for (let k = 0; k < 2 * (n & 1); k++) {
      const last = load<f64>(a + k * cs + whole);
      addAt(y + whole, sign * last * load<f64>(x + j + 8 * k));
      addAt(y + j + 8 * k, mirror * last * load<f64>(x + whole));
    }
  }
}

/** a += sign (w vᵀ + u zᵀ). With `lower`, only in the lower triangle and the diagonal above it. */
export function addOuter(
  a: i32,
  cs: i32,
  rows: i32,
  cols: i32,
  lower: bool,
  sign: f64,
  w: i32,
  v: i32,
  u: i32,
  z: i32,
): void {
  const whole = 8 * (rows & ~1);
  let j = 0;
  for (; j + 16 <= 8 * cols; j += 16, a += 2 * cs) {
    const v0 = factorAt(sign, v + j);
    const v1 = factorAt(sign, v + j + 8);
    const z0 = factorAt(sign, z + j);
    const z1 = factorAt(sign, z + j + 8);
    const next = a + cs;
    for (let i = lower ? j : 0; i < whole; i += 16) {
      const p = v128.load(w + i);
      const q = v128.load(u + i);
      v128.store(a + i, inline.always(madd(q, z0, inline.always(madd(p, v0, v128.load(a + i))))));
      v128.store(next + i, inline.always(madd(q, z1, inline.always(madd(p, v1, v128.load(next + i))))));
    }
    for (let k = 0; k < 2 * (rows & 1); k++) {
      const change =
        load<f64>(w + whole) * load<f64>(v + j + 8 * k) + load<f64>(u + whole) * load<f64>(z + j + 8 * k);
      addAt(a + k * cs + whole, sign * change);
    }
  }
  if (!(cols & 1)) return;
  const top = lower ? j : 0;
  addMultiple(a + top, sign * load<f64>(v + j), w + top, rows - (top >> 3));
  addMultiple(a + top, sign * load<f64>(z + j), u + top, rows - (top >> 3));
}
