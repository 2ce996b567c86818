/** A matrix in JSON: an array of rows, a flat array, `{ rows, cols, data }`, or an object that holds such. */
import { requireMemory, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { formatError, memberError, quote } from '../faults.js';
import { allocatePlanes, type FileMatrix } from '../matrix.js';
import { asciiCompatible, headText } from '../text/encoding.js';
import { ARRAY, OBJECT, Scanner } from './scanner.js';

/** The text is held whole, since its sizes may come after its numbers. */
const MAX_BYTES = 2 ** 30;
const MAX_KEYS = 2 ** 16;
const NESTED =
  /^(?:\[\s*\[\s*(?:[-\d[\]"]|null|true|false|NaN|Infinity|$)|(?:\[\s*)?\{\s*(?:["}]|\w+\s*:|$))/;
/** Strict, because delimited text may start with a name such as `[mm]`, `[0,10)` or R's `[1,]`. */
const FLAT = /^\[\s*(?:(?:[-\d"]|null|true|false|NaN|Infinity)[^[\]()]*)?(?:\]\s*(?:\n\[[^]*)?)?$/;

/** Where the value of each key starts. */
type Fields = Map<string, number>;

export function isJson(head: Buffer): boolean {
  const text = headText(head).trimStart();
  return NESTED.test(text) || FLAT.test(text);
}

export async function readJson(source: ByteSource, { member }: { member?: string }): Promise<FileMatrix> {
  const json = new Scanner(source.name, await readWhole(await asciiCompatible(source)));
  json.skip();
  if (json.peek() !== undefined) throw json.unexpected('the end of the file');
  json.at = 0;
  if (member !== undefined || (json.peek() === OBJECT && !isMatrixObject(json, 0)))
    json.at = choose(json, member);
  return json.peek() === ARRAY ? readArray(json) : readObject(json);
}

async function readWhole(source: ByteSource): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    if (length > MAX_BYTES) {
      const reason = `JSON is allowed ${MAX_BYTES} bytes, and this has more. Save it as .npy or CSV.`;
      throw new TilewiseError('TOO_LARGE', `${source.name}: ${reason}`);
    }
    requireMemory(2 * length, `${source.name}: the JSON text`);
    chunks.push(chunk);
  }
  return Buffer.concat([...chunks, Buffer.from('\n')]);
}

/** None, if no object starts at `at`. */
function fieldsAt(json: Scanner, at: number): Fields {
  const fields: Fields = new Map();
  json.at = at;
  if (json.peek() !== OBJECT) return fields;
  json.items((_, key = '') => {
    if (fields.size < MAX_KEYS) fields.set(key, json.at);
    json.skip();
  });
  json.at = at;
  return fields;
}

function isMatrixObject(json: Scanner, at: number): boolean {
  const fields = fieldsAt(json, at);
  return ['rows', 'cols', 'data'].every((key) => fields.has(key));
}

/** Whether a matrix starts at `at`. Lists of text, such as the warnings of `--json`, are none. */
function isMatrix(json: Scanner, at: number): boolean {
  json.at = at;
  if (json.peek() !== ARRAY) return isMatrixObject(json, at);
  json.at++;
  return json.peek() === ARRAY || json.number() !== undefined;
}

/** Where the matrix with the key `member` starts, or the only matrix. */
function choose(json: Scanner, member?: string): number {
  const matrices = new Map([...fieldsAt(json, 0)].filter(([, at]) => isMatrix(json, at)));
  const names = [...matrices.keys()];
  const at = matrices.get(member ?? names[0]);
  if (at !== undefined && (member !== undefined || names.length === 1)) return at;
  if (names.length > 0) throw memberError(json.name, names, 'arrays', member);
  if (member !== undefined) {
    throw new TilewiseError(
      'OPTION',
      `${json.name}: a member was named, but this JSON holds no named arrays.`,
    );
  }
  throw formatError(
    json.name,
    'this JSON holds no matrix. Expected an array of rows, or rows, cols and data.',
  );
}

function entry(json: Scanner, place: () => string): number {
  const value = json.number();
  if (value !== undefined) return value;
  const word = json.word();
  const found =
    { '[': 'an array', '{': 'an object', '"': `the text ${quote(word.slice(1, -1))}` }[word[0]] ?? word;
  const advice = word === 'null' ? ' JSON.stringify writes null for NaN and Infinity.' : '';
  throw json.error(`${place()} is ${found}, and must be a number.${advice}`);
}

/** The length of the array or object here, without moving on. */
function lengthOf(json: Scanner): number {
  const { at } = json;
  const length = json.items(() => json.skip());
  json.at = at;
  return length;
}

function readArray(json: Scanner): FileMatrix {
  const start = json.at++;
  const vector = json.peek() !== ARRAY;
  const cols = vector ? 1 : lengthOf(json);
  json.at = start;
  const rows = json.items((i) => {
    const { at } = json;
    if (vector) return json.skip();
    if (json.peek() !== ARRAY) throw json.error(`row ${i + 1} is not an array, as row 1 is.`);
    const length = json.items(() => json.skip());
    if (length !== cols)
      throw json.error(`row ${i + 1} has length ${length}, and row 1 has length ${cols}.`, at);
  });
  const { data } = allocatePlanes(json.name, rows, cols, false);
  json.at = start;
  json.items((i) => {
    if (vector) data[i] = entry(json, () => `entry ${i + 1}`);
    else json.items((j) => (data[i * cols + j] = entry(json, () => `entry ${j + 1} of row ${i + 1}`)));
  });
  return { rows, cols, data, order: 'row', ...(vector && { vector }) };
}

function readObject(json: Scanner): FileMatrix {
  const fields = fieldsAt(json, json.at);
  /** Moves to the value of `key`, and gives its start as text. */
  const seek = (key: string): string => {
    if (!fields.has(key)) return 'null';
    json.at = fields.get(key) ?? 0;
    return json.word();
  };
  const [rows, cols] = ['rows', 'cols'].map((key) => {
    if (!/^\d+(?:\.0)?$/.test(seek(key))) throw json.error(`"${key}" must be a whole number from 0.`);
    return Number(json.word());
  });
  const order = seek('order');
  if (!['null', '"row"', '"column"'].includes(order)) throw json.error('"order" must be "row" or "column".');
  const keys = seek('imag') === 'null' ? (['data'] as const) : (['data', 'imag'] as const);
  for (const key of keys) {
    if (!['[', '{'].includes(seek(key))) throw json.error(`"${key}" must be an array of numbers.`);
    const length = lengthOf(json);
    if (length !== rows * cols) {
      throw json.error(`${rows} x ${cols} needs ${rows * cols} entries, and "${key}" has ${length}.`);
    }
  }
  const planes = allocatePlanes(json.name, rows, cols, keys.length > 1);
  for (const key of keys) {
    const plane = planes[key] as Float64Array;
    seek(key);
    json.items((k, index) => {
      // JSON.stringify writes a typed array as an object whose keys count from 0.
      if (index !== undefined && index !== String(k)) throw json.error(`"${key}" needs the key "${k}" here.`);
      plane[k] = entry(json, () => `entry ${k + 1} of "${key}"`);
    });
  }
  const vector = cols === 1 && seek('vector') === 'true';
  return { rows, cols, ...planes, order: order === '"column"' ? 'column' : 'row', ...(vector && { vector }) };
}
