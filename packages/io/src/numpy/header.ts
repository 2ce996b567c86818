import { TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { formatError, quote } from '../faults.js';

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
const MAX_HEADER_BYTES = 2 ** 20;
const ALIGNMENT = 64;

/** One item of the Python dictionary, whose value is a string, a boolean or a tuple. */
const ITEM =
  /\s*u?(['"])(descr|fortran_order|shape)\1\s*:\s*(u?'[^']*'|u?"[^"]*"|True|False|\([^()]*\))\s*(?:,|$)/gy;

export interface Header {
  /** The type of an element, such as `<f8`. */
  readonly descr: string;
  readonly fortranOrder: boolean;
  readonly shape: readonly number[];
}

export function isNpy(head: Buffer): boolean {
  return MAGIC.equals(head.subarray(0, MAGIC.length));
}

export async function readHeader(source: ByteSource): Promise<Header> {
  const { name } = source;
  const take = async (count: number): Promise<Buffer> => {
    const bytes = await source.take(count);
    if (bytes.length < count) throw formatError(name, 'the file ends inside its .npy header.');
    return bytes;
  };
  if (!isNpy(await source.take(MAGIC.length))) throw formatError(name, 'not a NumPy array.');
  const [major, minor] = await take(2);
  if (major < 1 || major > 3 || minor !== 0) {
    throw formatError(name, `.npy version ${major}.${minor} is unknown. Versions 1.0, 2.0 and 3.0 are read.`);
  }
  const width = major === 1 ? 2 : 4;
  const length = (await take(width)).readUIntLE(0, width);
  if (length > MAX_HEADER_BYTES) {
    const message = `${name}: the .npy header claims ${length} bytes, and ${MAX_HEADER_BYTES} are allowed.`;
    throw new TilewiseError('TOO_LARGE', message);
  }
  return parseDictionary(name, (await take(length)).toString(major === 3 ? 'utf8' : 'latin1').trim());
}

function parseDictionary(name: string, text: string): Header {
  if (/['"]descr['"]\s*:\s*\[/.test(text)) {
    throw formatError(
      name,
      'not a matrix: its elements are records, not numbers. Save the fields as a plain array.',
    );
  }
  const broken = formatError(
    name,
    `the .npy header does not give descr, fortran_order and shape: ${quote(text)}.`,
  );
  if (!text.startsWith('{') || !text.endsWith('}')) throw broken;
  const body = text.slice(1, -1).trim();
  const items = [...body.matchAll(ITEM)];
  const {
    descr = '',
    fortran_order: order,
    shape = '',
  } = Object.fromEntries(items.map((item) => [item[2], item[3]]));
  const type = /^u?['"](.*)['"]$/.exec(descr);
  const whole = items.length === 3 && items.map(([item]) => item).join('') === body;
  if (!whole || !type || (order !== 'True' && order !== 'False') || !shape.startsWith('(')) throw broken;
  const sides = shape
    .slice(1, -1)
    .split(',')
    .map((side) => side.trim());
  if (sides.at(-1) === '') sides.pop();
  // Python 2 wrote its long integers with an L.
  if (!sides.every((side) => /^\d+L?$/.test(side))) {
    throw formatError(name, `the shape ${quote(shape)} is not a list of whole numbers.`);
  }
  return { descr: type[1], fortranOrder: order === 'True', shape: sides.map((side) => parseInt(side, 10)) };
}

/** A version 1.0 header, padded so that the data is aligned. */
export function encodeHeader({ descr, fortranOrder, shape }: Header): Buffer {
  const sides = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const text = `{'descr': '${descr}', 'fortran_order': ${fortranOrder ? 'True' : 'False'}, 'shape': (${sides}), }`;
  const start = MAGIC.length + 4;
  const length = Math.ceil((start + text.length + 1) / ALIGNMENT) * ALIGNMENT - start;
  const prefix = Buffer.of(1, 0, length & 0xff, length >> 8);
  return Buffer.concat([MAGIC, prefix, Buffer.from(`${text.padEnd(length - 1)}\n`)]);
}
