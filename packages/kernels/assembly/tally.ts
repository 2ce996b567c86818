import { endRow, firstRow, operand } from './view';

/**
 * Adds the absolute values in the band of a matrix with contiguous columns into two contiguous vectors: the sums of its
 * columns, and those of its rows. Returns the sum of them all.
 */
export function tally(): f64 {
  const a = operand(0);
  const colSums = operand(1).p;
  const rowSums = operand(2).p;
  let total: f64 = 0;
  for (let j = 0; j < a.cols; j++) {
    const first = firstRow(a, j);
    let x = a.p + 8 * first + j * a.cs;
    let row = rowSums + 8 * first;
    const end = x + 8 * (endRow(a, j) - first);
    let tops = f64x2.splat(0);
    let lows = tops;
    for (; x + 32 <= end; x += 32, row += 32) {
      const top = f64x2.abs(v128.load(x));
      const low = f64x2.abs(v128.load(x, 16));
      tops = f64x2.add(tops, top);
      lows = f64x2.add(lows, low);
      v128.store(row, f64x2.add(v128.load(row), top));
      v128.store(row, f64x2.add(v128.load(row, 16), low), 16);
    }
    tops = f64x2.add(tops, lows);
    let sum = f64x2.extract_lane(tops, 0) + f64x2.extract_lane(tops, 1);
    for (; x < end; x += 8, row += 8) {
      const size = abs(load<f64>(x));
      sum += size;
      store<f64>(row, load<f64>(row) + size);
    }
    store<f64>(colSums + 8 * j, load<f64>(colSums + 8 * j) + sum);
    total += sum;
  }
  return total;
}
