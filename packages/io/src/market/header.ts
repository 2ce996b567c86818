import { quote } from '../faults.js';
import { headText } from '../text/encoding.js';
import type { Lines } from '../text/lines.js';
import { checkPadding, fieldStart, findData, isEnd, scanFields, skipBlanks, wordAt } from './fields.js';

const LAYOUTS = ['coordinate', 'array'] as const;
const FIELDS = ['real', 'complex', 'integer', 'pattern', 'double', 'unsigned-integer'] as const;
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

/** Entries may repeat, but a tiny matrix must not be a licence to read for ever. */
const MAX_REPEATS = 16;
const ALWAYS_ALLOWED = 2 ** 24;

interface Banner {
  readonly layout: (typeof LAYOUTS)[number];
  readonly field: (typeof FIELDS)[number];
  readonly symmetry: (typeof SYMMETRIES)[number];
}

export interface Header extends Banner {
  readonly rows: number;
  readonly cols: number;
  /** How many lines of data follow. */
  readonly entries: number;
}

export function isMarket(head: Buffer): boolean {
  return /^\s*%+[ \t]*matrixmarket/i.test(headText(head));
}

/** Reads the banner, the comments and the size line. */
export async function readHeader(lines: Lines): Promise<Header> {
  const banner = await readBanner(lines);
  while (await lines.load()) {
    const at = findData(lines);
    if (at >= 0) return readSize(lines, at, banner);
    checkPadding(lines, 0);
  }
  throw lines.error('the file ends before its size line.');
}

async function readBanner(lines: Lines): Promise<Banner> {
  while ((await lines.load()) && lines.bytes[skipBlanks(lines.bytes, lines.start)] !== 0x25) {
    lines.advance(lines.start);
  }
  if (lines.start >= lines.bytes.length) throw lines.error('the file ends before its %%MatrixMarket banner.');
  const { bytes } = lines;
  let at = skipBlanks(bytes, lines.start);
  while (bytes[at] === 0x25) at++;

  function choose<Word extends string>(what: string, words: readonly Word[]): Word {
    at = skipBlanks(bytes, at);
    const given = wordAt(bytes, at);
    const word = words.find((known) => known.toLowerCase() === given.toLowerCase());
    if (!word) {
      const found = given === '' ? 'nothing' : quote(given);
      throw lines.error(
        `the banner has ${found} where its ${what} belongs. Expected: ${words.join(', ')}.`,
        at,
      );
    }
    at += word.length;
    return word;
  }

  choose('first word', ['MatrixMarket']);
  choose('object', ['matrix']);
  const layout = choose('format', LAYOUTS);
  const field = choose('field', FIELDS);
  if (layout === 'array' && field === 'pattern') {
    throw lines.error('a pattern needs the coordinate format, not array.', at - field.length);
  }
  const symmetry = choose('symmetry', SYMMETRIES);
  at = skipBlanks(bytes, at);
  if (!isEnd(bytes[at])) throw lines.error(`the banner has an extra word, ${quote(wordAt(bytes, at))}.`, at);
  lines.advance(at);
  return { layout, field, symmetry };
}

function readSize(lines: Lines, at: number, banner: Banner): Header {
  const { layout, symmetry } = banner;
  const names = ['row count', 'column count', 'entry count'].slice(0, layout === 'array' ? 2 : 3);
  const size = new Float64Array(3);
  const end = scanFields(lines, at, size, names);
  const bad = size.findIndex((count) => !Number.isInteger(count) || count < 0);
  if (bad >= 0) {
    throw lines.error(
      `the ${names[bad]} must be a whole number from 0, and is ${size[bad]}.`,
      fieldStart(lines, bad),
    );
  }
  const [rows, cols, listed] = size.map(Math.abs);
  if (symmetry !== 'general' && rows !== cols) {
    throw lines.error(`a ${symmetry} matrix must be square, and this is ${rows} x ${cols}.`, at);
  }
  const allowed = Math.max(ALWAYS_ALLOWED, MAX_REPEATS * rows * cols);
  if (listed > allowed) {
    const reason = `the size line promises ${listed} entries, and a ${rows} x ${cols} matrix is allowed ${allowed}.`;
    throw lines.error(reason, fieldStart(lines, 2), 'TOO_LARGE');
  }
  lines.advance(end);
  const triangle = (rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2;
  const entries = layout === 'coordinate' ? listed : symmetry === 'general' ? rows * cols : triangle;
  return { ...banner, rows, cols, entries };
}
