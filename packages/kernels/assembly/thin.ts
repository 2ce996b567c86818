// Products with a vector, which use each entry of the matrix once and so gain nothing from packing it.
import { madd } from './microkernel';
import { isFull, View } from './view';

function dot(x: i32, y: i32, length: i32): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  const end = x + 8 * length;
  for (; x + 32 <= end; x += 32, y += 32) {
    even = inline.always(madd(v128.load(x), v128.load(y), even));
    odd = inline.always(madd(v128.load(x, 16), v128.load(y, 16), odd));
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; x < end; x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** y += factor x. */
function addColumn(y: i32, factor: f64, x: i32, length: i32): void {
  const both = f64x2.splat(factor);
  const end = x + 8 * length;
  for (; x + 32 <= end; x += 32, y += 32) {
    v128.store(y, inline.always(madd(v128.load(x), both, v128.load(y))));
    v128.store(y, inline.always(madd(v128.load(x, 16), both, v128.load(y, 16))), 16);
  }
  for (; x < end; x += 8, y += 8) store<f64>(y, load<f64>(x) * factor + load<f64>(y));
}

/** Does the product, and returns true, if it has one of these shapes. */
export function thinProduct(c: View, alpha: f64, a: View, b: View, beta: f64): bool {
  if (!isFull(a) || !isFull(b) || !isFull(c)) return false;
  if ((a.cols === 1 || c.cols === 1) && a.rs === 8 && beta === 1) {
    for (let j = 0; j < c.cols; j++) {
      for (let k = 0; k < a.cols; k++) {
        addColumn(c.p + j * c.cs, alpha * load<f64>(b.p + k * b.rs + j * b.cs), a.p + k * a.cs, c.rows);
      }
    }
    return true;
  }
  if ((c.rows > 1 && c.cols > 1) || a.cs !== 8 || b.rs !== 8) return false;
  for (let j = 0; j < c.cols; j++) {
    for (let i = 0; i < c.rows; i++) {
      const out = c.p + 8 * i + j * c.cs;
      const sum = dot(a.p + i * a.rs, b.p + j * b.cs, a.cols);
      store<f64>(out, alpha * sum + (beta === 0 ? 0 : beta * load<f64>(out)));
    }
  }
  return true;
}
