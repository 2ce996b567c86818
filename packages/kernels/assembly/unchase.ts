// X = Q·X for the reflectors of a chase, by bundles and strips as in native/unchase.h. A strip has four columns. A complex
// row is two real ones, and a complex reflector v is the two real columns v and i·v, so one real kernel serves both.
import { madd } from './microkernel';
import { addMultiple, dot } from './planes';

/** The real columns of V in a bundle, and the sweeps whose bundles are made together. src/wasm/chase.ts has them too. */
const BUNDLE = 4;
const DIAMOND = 16;

/** The bytes in a row of a strip. */
const ROW = 32;

/** 2 if complex, and otherwise 1. */
let parts = 1;
/** The bytes between the columns of a bundle: those of V, and then those of Y. */
let columnBytes = 0;

/** x += Y·Vᵀ·x, on `height` rows of a strip. */
function applyBundle(bundle: i32, x: i32, height: i32): void {
  const length = columnBytes;
  const end = x + ROW * height;
  const zero = f64x2.splat(0);
  let left0 = zero;
  let right0 = zero;
  let left1 = zero;
  let right1 = zero;
  let left2 = zero;
  let right2 = zero;
  let left3 = zero;
  let right3 = zero;
  for (let row = x, p = bundle; row < end; row += ROW, p += 8) {
    const left = v128.load(row);
    const right = v128.load(row, 16);
    let f = v128.load64_splat(p);
    left0 = inline.always(madd(left, f, left0));
    right0 = inline.always(madd(right, f, right0));
    f = v128.load64_splat(p + length);
    left1 = inline.always(madd(left, f, left1));
    right1 = inline.always(madd(right, f, right1));
    f = v128.load64_splat(p + 2 * length);
    left2 = inline.always(madd(left, f, left2));
    right2 = inline.always(madd(right, f, right2));
    f = v128.load64_splat(p + 3 * length);
    left3 = inline.always(madd(left, f, left3));
    right3 = inline.always(madd(right, f, right3));
  }
  for (let row = x, p = bundle + BUNDLE * length; row < end; row += ROW, p += 8) {
    let left = v128.load(row);
    let right = v128.load(row, 16);
    let f = v128.load64_splat(p);
    left = inline.always(madd(left0, f, left));
    right = inline.always(madd(right0, f, right));
    f = v128.load64_splat(p + length);
    left = inline.always(madd(left1, f, left));
    right = inline.always(madd(right1, f, right));
    f = v128.load64_splat(p + 2 * length);
    left = inline.always(madd(left2, f, left));
    right = inline.always(madd(right2, f, right));
    f = v128.load64_splat(p + 3 * length);
    left = inline.always(madd(left3, f, left));
    right = inline.always(madd(right3, f, right));
    v128.store(row, left);
    v128.store(row, right, 16);
  }
}

/** Adds the k-th reflector to a bundle of zeros. Its Y is −τ·(v + Y·Vᵀ·v), over the columns before it. */
function addReflector(bundle: i32, k: i32, slot: i32, plane: i32, size: i32, height: i32): void {
  const v = bundle + parts * k * columnBytes;
  const y = v + BUNDLE * columnBytes;
  for (let i = 0, at = v + 8 * parts * k; i < size; i++, at += 8 * parts) {
    const re = i ? load<f64>(slot + 8 * i) : 1;
    store<f64>(at, re);
    if (!plane) continue;
    const im = i ? load<f64>(slot + plane + 8 * i) : 0;
    store<f64>(at + 8, im);
    store<f64>(at + columnBytes, -im);
    store<f64>(at + columnBytes + 8, re);
  }
  addMultiple(y, -load<f64>(slot), v, height);
  if (plane) addMultiple(y, -load<f64>(slot + plane), v + columnBytes, height);
  // Y·Vᵀ is linear over the complex numbers, so τ can go first. All the products come before y changes.
  const first = k > 0 ? dot(bundle, y, height) : 0;
  const second = parts * k > 1 ? dot(bundle + columnBytes, y, height) : 0;
  const third = parts * k > 2 ? dot(bundle + 2 * columnBytes, y, height) : 0;
  for (let j = 0; j < parts * k; j++)
    addMultiple(y, j === 0 ? first : j === 1 ? second : third, bundle + (BUNDLE + j) * columnBytes, height);
  for (let at = y; plane && at < y + 8 * height; at += 16) {
    store<f64>(at + columnBytes, -load<f64>(at + 8));
    store<f64>(at + columnBytes + 8, load<f64>(at));
  }
}

/** Copies x into its strips, or `back`. */
export function copyStrips(x: i32, cs: i32, plane: i32, n: i32, cols: i32, strips: i32, back: bool): void {
  parts = plane ? 2 : 1;
  if (!back && cols & 3) memory.fill(strips + (cols >> 2) * n * parts * ROW, 0, n * parts * ROW);
  for (let j = 0; j < cols; j++) {
    for (let part = 0; part < parts; part++) {
      let inside = strips + ((j >> 2) * n * parts + part) * ROW + 8 * (j & 3);
      for (let at = x + j * cs + part * plane, end = at + 8 * n; at < end; at += 8, inside += parts * ROW) {
        if (back) store<f64>(at, load<f64>(inside));
        else store<f64>(inside, load<f64>(at));
      }
    }
  }
}

/** Applies the sweeps from `from` up to `end` to so many strips. `room` is for the bundles of one diamond. */
export function unchaseStrips(
  strips: i32,
  count: i32,
  n: i32,
  stored: i32,
  plane: i32,
  width: i32,
  from: i32,
  end: i32,
  room: i32,
): void {
  parts = plane ? 2 : 1;
  columnBytes = 8 * parts * (width + BUNDLE);
  const each = BUNDLE / parts;
  const bundleBytes = 2 * BUNDLE * columnBytes;
  for (let s = from + ((end - from - 1) / DIAMOND) * DIAMOND; s >= from; s -= DIAMOND) {
    for (let r = s + 1; r < n; r += width) {
      const sweeps = min(DIAMOND, min(end - s, n - r));
      const bundles = (sweeps + each - 1) / each;
      memory.fill(room, 0, bundles * bundleBytes);
      for (let k = 0; k < sweeps; k++) {
        const slot = stored + 4 * (s + k - from) * (2 * n - 1 - from - s - k) + 8 * (r - s - 1);
        const height = parts * min(width + each - 1, n - r - k + (k % each));
        addReflector(room + (k / each) * bundleBytes, k % each, slot, plane, min(width, n - r - k), height);
      }
      for (let strip = 0; strip < count; strip++) {
        for (let k = bundles - 1, top = r + k * each; k >= 0; k--, top -= each) {
          const x = strips + (strip * n + top) * parts * ROW;
          applyBundle(room + k * bundleBytes, x, parts * min(width + each - 1, n - top));
        }
      }
    }
  }
}
