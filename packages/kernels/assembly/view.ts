/** Entry (i, j) lies at `p + i * rs + j * cs`, in bytes. It counts where lo <= j - i <= hi. */
@unmanaged
export class View {
  p: i32;
  rows: i32;
  cols: i32;
  rs: i32;
  cs: i32;
  lo: i32;
  hi: i32;
}

const CALL = memory.data(8 * 24, 16);
const VIEWS = memory.data(32 * 3, 16);

/** Where JavaScript describes the operands of the next call: see src/primitives/call.ts. */
export function callAddress(): i32 {
  return <i32>CALL;
}

export function operand(k: i32): View {
  const view = changetype<View>(VIEWS + 32 * k);
  const fields = CALL + 56 * k;
  view.p = 8 * <i32>load<f64>(fields);
  view.rows = <i32>load<f64>(fields, 8);
  view.cols = <i32>load<f64>(fields, 16);
  view.rs = 8 * <i32>load<f64>(fields, 24);
  view.cs = 8 * <i32>load<f64>(fields, 32);
  view.lo = <i32>load<f64>(fields, 40);
  view.hi = <i32>load<f64>(fields, 48);
  return view;
}

/** Alpha for 0, beta for 1. */
export function factor(k: i32): f64 {
  return load<f64>(CALL + 168 + 8 * k);
}

/** Transposes the view in place. */
export function flip(view: View): void {
  const rows = view.rows;
  const rs = view.rs;
  const lo = view.lo;
  view.rows = view.cols;
  view.cols = rows;
  view.rs = view.cs;
  view.cs = rs;
  view.lo = -view.hi;
  view.hi = -lo;
}

export function isFull(view: View): bool {
  return view.lo <= 1 - view.rows && view.hi >= view.cols - 1;
}

/** Entry (i, j), or zero outside the band or below the last row. */
export function entry(view: View, i: i32, j: i32): f64 {
  return i < view.rows && j - i >= view.lo && j - i <= view.hi
    ? load<f64>(view.p + i * view.rs + j * view.cs)
    : 0;
}

/** The band holds the rows of column j from `firstRow` up to `endRow`. */
export function firstRow(view: View, j: i32): i32 {
  return min(view.rows, max(0, j - view.hi));
}

export function endRow(view: View, j: i32): i32 {
  return max(0, min(view.rows, j - view.lo + 1));
}

/** The entry at an address, and the one `step` bytes on. */
export function pair(at: i32, step: i32): v128 {
  return v128.load64_lane(at + step, v128.load64_zero(at), 1);
}
