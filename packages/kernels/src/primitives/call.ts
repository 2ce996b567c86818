import type { View } from '@tilewise/tiles';

/** Both back ends read the place, shape and band of a view from this many doubles. */
export const VIEW_FIELDS = 7;

export function describe(fields: Float64Array, at: number, view: View): void {
  fields[at] = view.offset;
  fields[at + 1] = view.rows;
  fields[at + 2] = view.cols;
  fields[at + 3] = view.rowStride;
  fields[at + 4] = view.colStride;
  fields[at + 5] = view.firstDiagonal;
  fields[at + 6] = view.lastDiagonal;
}

/** What WebAssembly reads for each primitive: three views, then alpha and beta. */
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
  describe(fields, at + VIEW_FIELDS, y);
  describe(fields, at + 2 * VIEW_FIELDS, z);
  fields[at + 3 * VIEW_FIELDS] = alpha;
  fields[at + 3 * VIEW_FIELDS + 1] = beta;
}
