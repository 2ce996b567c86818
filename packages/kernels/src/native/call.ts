// One call of native code, as native/call.h reads it: numbers and views in shared fields, and arrays as arguments.
import { View } from '@tilewise/tiles';
import { describe, VIEW_FIELDS } from '../primitives/call.js';
import { sign } from '../primitives/planes.js';

/** In the order of native/dispatch.h. */
export const Primitive = {
  gemm: 0,
  solve: 1,
  combine: 2,
  cholesky: 3,
  factorPanel: 4,
  reflectEach: 5,
  pivotedSteps: 6,
  move: 7,
  measure: 8,
  weigh: 9,
  eliminate: 10,
  exchange: 11,
  chase: 12,
  unchase: 13,
} as const;

/** Where the numbers of a call lie. Its views follow them. */
export const Field = {
  primitive: 0,
  viewCount: 1,
  result: 2,
  alpha: 3,
  beta: 4,
  single: 5,
  adjoint: 6,
  from: 7,
  end: 8,
  tolerance: 9,
  mirror: 10,
  mirrorSign: 11,
  width: 12,
  firstWave: 13,
  endWave: 14,
  keep: 15,
  views: 16,
} as const;

/** The values of `Field.mirror`. */
export const Mirror = { none: 0, checked: 1, written: 2 } as const;

/** After the fields that `describe` writes, a view has its plane, its sign and the sources of its two arrays. */
const OPERAND_FIELDS = VIEW_FIELDS + 4;

export interface Entry {
  readonly fields: Float64Array;
  /** Takes the arrays of four views, then those of their imaginary parts. */
  run(...arrays: (Float64Array | undefined)[]): void;
}

/** A source is a loan, 0 for an argument, or −1 − j for the array of view j, which is quicker to find. */
function writeOperand(fields: Float64Array, k: number, view: View, source: number): void {
  const at = Field.views + k * OPERAND_FIELDS;
  const { store, plane } = view;
  describe(fields, at, view);
  fields[at + VIEW_FIELDS] = plane;
  fields[at + VIEW_FIELDS + 1] = sign(view);
  fields[at + VIEW_FIELDS + 2] = store.loan || source;
  fields[at + VIEW_FIELDS + 3] = (plane === View.APART && store.imag?.loan) || 0;
}

/** Native code refuses a view that has no array. */
const doubles = (data?: Float64Array): Float64Array | undefined =>
  data?.BYTES_PER_ELEMENT === 8 ? data : undefined;

const imagOf = (view?: View): Float64Array | undefined =>
  view?.plane === View.APART ? doubles(view.store.imag?.data) : undefined;

/** Runs a primitive whose own numbers are already in the fields. */
export function call(native: Entry, primitive: number, a: View, b?: View, c?: View, d?: View): void {
  const { fields } = native;
  const first = doubles(a.store.data);
  const second = doubles(b?.store.data);
  const third = doubles(c?.store.data);
  const fourth = doubles(d?.store.data);
  fields[Field.primitive] = primitive;
  fields[Field.viewCount] = d ? 4 : c ? 3 : b ? 2 : 1;
  writeOperand(fields, 0, a, 0);
  if (b) writeOperand(fields, 1, b, second === first ? -1 : 0);
  if (c) writeOperand(fields, 2, c, third === first ? -1 : third === second ? -2 : 0);
  if (d)
    writeOperand(fields, 3, d, fourth === first ? -1 : fourth === second ? -2 : fourth === third ? -3 : 0);
  native.run(first, second, third, fourth, imagOf(a), imagOf(b), imagOf(c), imagOf(d));
}
