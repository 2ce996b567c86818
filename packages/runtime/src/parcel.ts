// V8 posts a typed array's offset and byte length in 32 bits, so an array that reaches past 4 GiB arrives as the
// wrong part of its buffer. The buffer itself arrives whole. So each array travels as its buffer and its place there.

const KIND = 'tilewise.array';

interface PackedArray {
  /** The name of its constructor. */
  [KIND]: string;
  buffer: ArrayBufferLike;
  byteOffset: number;
  length: number;
}

type ArrayConstructors = Record<
  string,
  new (buffer: ArrayBufferLike, offset: number, length: number) => unknown
>;

declare const contents: unique symbol;

/** A `T` that is safe to post to a thread. */
export interface Parcel<T> {
  readonly [contents]: T;
}

/** The name of a value's kind, which unlike `instanceof` holds in a test runner's sandbox too. */
const kindOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1);

/** Copies nested lists and records, putting in what `replace` gives wherever it gives something. */
function rewrite(
  value: unknown,
  replace: (part: object) => unknown,
  copies = new Map<object, object>(),
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const known = replace(value) ?? copies.get(value);
  if (known) return known;
  if (!Array.isArray(value) && kindOf(value) !== 'Object') return value;
  const copy = (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
  copies.set(value, copy);
  for (const key of Object.keys(copy)) copy[key] = rewrite(copy[key], replace, copies);
  return copy;
}

export function pack<T>(message: T): Parcel<T> {
  return rewrite(message, (part): PackedArray | undefined => {
    if (!ArrayBuffer.isView(part) || !('length' in part)) return undefined;
    const { buffer, byteOffset, length } = part as Float64Array;
    return { [KIND]: kindOf(part), buffer, byteOffset, length };
  }) as Parcel<T>;
}

export function unpack<T>(parcel: Parcel<T>): T {
  return rewrite(parcel, (part) => {
    if (!(KIND in part)) return undefined;
    const { [KIND]: kind, buffer, byteOffset, length } = part as PackedArray;
    return new (globalThis as unknown as ArrayConstructors)[kind](buffer, byteOffset, length);
  }) as T;
}
