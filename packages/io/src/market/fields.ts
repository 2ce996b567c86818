import { quote } from '../faults.js';
import { CR, LF, type Lines } from '../text/lines.js';
import { scanNumber } from '../text/number.js';

const PERCENT = 0x25;
/** The format's own limit on a line, which we apply only to the average. */
const BYTES_PER_ENTRY = 1024;
const SPARE_BYTES = 2 ** 24;

function isBlank(byte: number): boolean {
  return byte === 0x20 || byte === 0x09 || byte === 0x0b || byte === 0x0c;
}

/** Whether the data of a line stops here, at its end or at a comment. */
export function isEnd(byte: number): boolean {
  return byte === LF || byte === CR || byte === PERCENT;
}

export function skipBlanks(bytes: Buffer, at: number): number {
  while (isBlank(bytes[at])) at++;
  return at;
}

/** The text from `at` up to the next blank. */
export function wordAt(bytes: Buffer, at: number): string {
  let end = at;
  while (!isBlank(bytes[end]) && !isEnd(bytes[end])) end++;
  return bytes.toString('utf8', at, end);
}

/** Where field `index` of the current line starts, counting from 0. */
export function fieldStart({ bytes, start }: Lines, index: number): number {
  let at = skipBlanks(bytes, start);
  for (let field = 0; field < index; field++) {
    while (!isBlank(bytes[at]) && !isEnd(bytes[at])) at++;
    at = skipBlanks(bytes, at);
  }
  return at;
}

/** Moves to the next line of this block that holds data, and returns where its data starts, or -1. */
export function findData(lines: Lines): number {
  const { bytes } = lines;
  while (lines.start < bytes.length) {
    const at = skipBlanks(bytes, lines.start);
    if (!isEnd(bytes[at])) return at;
    lines.advance(at);
  }
  return -1;
}

/** Fills `out` from the current line, whose numbers must be just those in `names`. Returns where they end. */
export function scanFields(lines: Lines, at: number, out: Float64Array, names: readonly string[]): number {
  const { bytes } = lines;
  for (let field = 0; field < names.length; field++) {
    const end = scanNumber(bytes, at, out, field);
    if (end < 0 || !(isEnd(bytes[end]) || isBlank(bytes[end]))) throw fieldError(lines, at, names, field);
    at = skipBlanks(bytes, end);
  }
  if (!isEnd(bytes[at])) throw fieldError(lines, at, names, names.length);
  return at;
}

function fieldError(lines: Lines, at: number, names: readonly string[], field: number): Error {
  const word = wordAt(lines.bytes, at);
  const layout = `After this banner, the line must hold: ${names.join(', ')}.`;
  if (field === names.length) return lines.error(`${quote(word)} is one field too many. ${layout}`, at);
  if (word === '') return lines.error(`the ${names[field]} is missing. ${layout}`, at);
  const hint = word.includes(',') ? ' Matrix Market has decimal points, and blanks between numbers.' : '';
  return lines.error(`${quote(word)} is not a number.${hint}`, at);
}

/** Refuses text that grows without giving entries, as a gzip bomb or an endless pipe of comments does. */
export function checkPadding(lines: Lines, entries: number): void {
  const read = lines.before + lines.start;
  const allowed = SPARE_BYTES + BYTES_PER_ENTRY * entries;
  if (read <= allowed) return;
  const reason = `${read} bytes of text have given only ${entries} entries, for which ${allowed} bytes are allowed.`;
  throw lines.error(`${reason} The rest is comments and blanks.`, undefined, 'TOO_LARGE');
}
