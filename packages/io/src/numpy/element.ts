import { endianness } from 'node:os';
import { formatError, quote } from '../faults.js';
import { LongDoubles } from './long-double.js';

/** The byte order of a Float64Array here, as NumPy spells it. */
export const NATIVE_ORDER = endianness() === 'LE' ? '<' : '>';

type Getter = (view: DataView, at: number, little: boolean) => number;

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return (sign * (exponent === 0 ? 2 * fraction : (1024 + fraction) * (1 << exponent))) / 2 ** 25;
}

// The two halves of a 64-bit integer are exact as doubles, so their sum is rounded once.
const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => (view.getUint8(at) === 0 ? 0 : 1),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) =>
    view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little),
  u8: (view, at, little) =>
    view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + view.getUint32(little ? at : at + 4, little),
  f2: (view, at, little) => fromHalf(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

const NOT_NUMBERS: Record<string, string | undefined> = {
  O: 'pickled Python objects',
  S: 'strings',
  U: 'strings',
  V: 'raw bytes',
  M: 'dates',
  m: 'time spans',
};

export interface ElementType {
  /** Bytes in an element, both parts of a complex one together. */
  readonly size: number;
  readonly complex: boolean;
  readonly little: boolean;
  /** Reads a real element, or one part of a complex one. */
  readonly get: Getter;
  /** Called after the last element. */
  readonly finish?: () => void;
}

/** How to read the elements that `descr` names, in the file `name`. */
export function elementType(name: string, descr: string): ElementType {
  const [, order, kind = '', digits] = /^([<>|=]?)([biufc])(\d+)$/.exec(descr) ?? [];
  const size = Number(digits);
  const complex = kind === 'c';
  const little = (order === '<' || order === '>' ? order : NATIVE_ORDER) === '<';
  const part = complex ? `f${size / 2}` : `${kind}${size}`;
  const get = GETTERS[part];
  if (get) return { size, complex, little, get };
  if (little && (part === 'f12' || part === 'f16')) {
    const decoder = new LongDoubles(name, complex ? size / 2 : size);
    return {
      size,
      complex,
      little,
      get: (view, at) => decoder.get(view, at),
      finish: () => decoder.finish(),
    };
  }
  const things = NOT_NUMBERS[descr.replace(/^[<>|=]/, '').charAt(0)];
  const reason = things
    ? `not a matrix: its elements are ${things} (${quote(descr)}), not numbers.`
    : `the element type ${quote(descr)} is not supported.`;
  throw formatError(name, `${reason} Save it with astype(float).`);
}
