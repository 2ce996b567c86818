/** To and from the nested arrays that the plain JavaScript libraries use. */
import type { Matrix, Output } from '../problem.js';

export function toRows({ rows, cols, data }: Matrix): number[][] {
  return Array.from({ length: rows }, (_, i) => Array.from(data.subarray(i * cols, (i + 1) * cols)));
}

export function fromRows(rows: number[][]): Output {
  return { data: Float64Array.from(rows.flat()) };
}
