import { endRow, entry, factor, firstRow, flip, operand, pair, View } from './view';

/** Rows `first` to `end` of column j, entry by entry, wherever the bands of a and b lie. */
function combineEntries(c: View, a: View, b: View, j: i32, first: i32, end: i32): void {
  const alpha = factor(0);
  const beta = factor(1);
  for (let i = first; i < end; i++) {
    const term = alpha === 0 ? 0 : alpha * inline.always(entry(a, i, j));
    store<f64>(c.p + i * c.rs + j * c.cs, beta === 0 ? term : term + beta * inline.always(entry(b, i, j)));
  }
}

/** An even number of rows of column j, within all the bands. The column of c is contiguous, and alpha is not zero. */
function combinePairs(c: View, a: View, b: View, j: i32, first: i32, end: i32): void {
  const alpha = f64x2.splat(factor(0));
  const beta = f64x2.splat(factor(1));
  const aStep = a.rs;
  const bStep = b.rs;
  let out = c.p + 8 * first + j * c.cs;
  let x = a.p + first * aStep + j * a.cs;
  let y = b.p + first * bStep + j * b.cs;
  const stop = out + 8 * (end - first);
  if (factor(1) === 0) {
    for (; out < stop; out += 16, x += 2 * aStep)
      v128.store(out, f64x2.mul(alpha, inline.always(pair(x, aStep))));
  }
  for (; out < stop; out += 16, x += 2 * aStep, y += 2 * bStep) {
    const term = f64x2.mul(alpha, inline.always(pair(x, aStep)));
    v128.store(out, f64x2.add(term, f64x2.mul(beta, inline.always(pair(y, bStep)))));
  }
}

/** c = alpha a + beta b, within the band of c. A term whose factor is zero is not read. */
export function combine(): void {
  const c = operand(0);
  const a = operand(1);
  const b = operand(2);
  if (c.rs !== 8 && c.cs === 8) {
    flip(c);
    flip(a);
    flip(b);
  }
  const paired = c.rs === 8 && factor(0) !== 0;
  const second = factor(1) === 0 ? a : b;
  for (let j = 0; j < c.cols; j++) {
    let first = firstRow(c, j);
    const end = endRow(c, j);
    const from = max(first, max(firstRow(a, j), firstRow(second, j)));
    const count = (min(end, min(endRow(a, j), endRow(second, j))) - from) & ~1;
    if (paired && count > 0) {
      if (first < from) combineEntries(c, a, b, j, first, from);
      first = from + count;
      combinePairs(c, a, b, j, from, first);
    }
    if (first < end) combineEntries(c, a, b, j, first, end);
  }
}
