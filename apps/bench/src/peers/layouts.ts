/** To and from the layouts that the peers' users hold. None of this is timed. */
import type { Matrix, Problem, Output } from '../problem.js';

/** Nested arrays, with each entry made from its place in `data`. */
export function toRows<Entry>({ rows, cols, order }: Matrix, entry: (at: number) => Entry): Entry[][] {
  const [down, across] = order === 'column' ? [1, rows] : [cols, 1];
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => entry(i * down + j * across)),
  );
}

export function fromRows(rows: (number | { re: number; im: number })[][]): Output {
  const entries = rows.flat();
  return {
    data: Float64Array.from(entries, (entry) => (typeof entry === 'number' ? entry : entry.re)),
    imag: Float64Array.from(entries, (entry) => (typeof entry === 'number' ? 0 : entry.im)),
  };
}

/** The entries in the order that they have, with real and imaginary parts in turn. */
export function interleaved({ data, imag }: Matrix): Float64Array {
  if (!imag) return data;
  const both = new Float64Array(2 * data.length);
  for (let k = 0; k < data.length; k++) {
    both[2 * k] = data[k];
    both[2 * k + 1] = imag[k];
  }
  return both;
}

/** The operands with real and imaginary parts in turn. Two views of one array stay so. */
export function forBlas({ a, b }: Problem): Problem {
  const held = (x: Matrix, data = interleaved(x)): Matrix => ({ ...x, data, imag: undefined });
  const first = held(a);
  return { a: first, b: b && held(b, b.data === a.data ? first.data : undefined) };
}
