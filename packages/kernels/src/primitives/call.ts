import type { View } from '@tilewise/tiles';

/** Both back ends read their operands from a block of doubles: three views, then alpha and beta. */
export const CALL_FIELDS = 23;

function describe(fields: Float64Array, at: number, view: View): void {
  fields[at] = view.offset;
  fields[at + 1] = view.rows;
  fields[at + 2] = view.cols;
  fields[at + 3] = view.rowStride;
  fields[at + 4] = view.colStride;
  fields[at + 5] = view.firstDiagonal;
  fields[at + 6] = view.lastDiagonal;
}

export function writeCall(
  fields: Float64Array,
  at: number,
  x: View,
  y: View,
  z: View,
  alpha: number,
  beta: number,
): void {
  describe(fields, at, x);
  describe(fields, at + 7, y);
  describe(fields, at + 14, z);
  fields[at + 21] = alpha;
  fields[at + 22] = beta;
}
