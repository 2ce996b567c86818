import { CR, LF } from '../text/lines.js';
import { scanNumber } from '../text/number.js';

const SPACE = 0x20;
const TAB = 0x09;
const QUOTE = 0x22;
const HASH = 0x23;
const DOLLAR = 0x24;
const LOWER_CASE = 0x20;
/** The `point` with which only whole numbers are read. */
export const NO_POINT = -1;

const prefixKey = (a: number, b: number, c: number): number => ((a & 31) << 10) | ((b & 31) << 5) | (c & 31);
/** Marks how the words start that `parseCell` reads as numbers or as missing. */
const RESERVED = new Uint8Array(2 ** 15);
for (const word of 'n/a nul non mis inf nan tru fal wah vra fau ver'.split(' ')) {
  RESERVED[prefixKey(word.charCodeAt(0), word.charCodeAt(1), word.charCodeAt(2))] = 1;
}

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isLetter = (byte: number): boolean => (byte | LOWER_CASE) >= 0x61 && (byte | LOWER_CASE) <= 0x7a;

/** Whether the cell starts as a word, a date or a time does, so that it is text without a closer look. */
export function isSurelyText(bytes: Buffer, start: number, end: number): boolean {
  if (start === end) return false;
  const first = bytes[start];
  if (isLetter(first)) {
    if (end - start === 1) return true;
    if ((first | LOWER_CASE) === 0x6e && (bytes[start + 1] | LOWER_CASE) === 0x61) return false;
    if (end - start === 2) return true;
    if (bytes[start + 1] === DOLLAR || bytes[start + 2] === DOLLAR) return false;
    return RESERVED[prefixKey(first, bytes[start + 1], bytes[start + 2])] === 0;
  }
  let at = start;
  while (isDigit(bytes[at])) at++;
  const mark = bytes[at];
  // One of - . / : stands twice, with two digits between.
  const isMark = (mark >= 0x2d && mark <= 0x2f) || mark === 0x3a;
  if (at === start || at + 3 >= end || !isMark) return false;
  return isDigit(bytes[at + 1]) && isDigit(bytes[at + 2]) && bytes[at + 3] === mark;
}

/** Reads rows in place, without making a string. Rows with comments or awkward quotes are left to `Splitter`. */
export class RowScanner {
  /** The decimal mark as a byte. */
  point = NO_POINT;
  /** The column, start and end of each cell of the last row that is left for the caller, and their length. */
  readonly spans: Int32Array;
  spansLength = 0;
  /** 1 for a column whose cells are always left for the caller. */
  readonly kept: Uint8Array;

  /** Of the `width` cells in a row, the first `labels` are not stored. */
  constructor(
    private readonly delimiter: number,
    private readonly labels: number,
    private readonly width: number,
  ) {
    this.spans = new Int32Array(3 * width);
    this.kept = new Uint8Array(width);
  }

  /**
   * Reads the bare real numbers of a row into `out` from `index`, and lists its other cells in `spans`. Returns
   * where the line ends, or -1 for a line that it cannot read, which may leave part of the row written.
   */
  scan(bytes: Buffer, at: number, out: Float64Array, index: number): number {
    const { delimiter, labels, width, kept } = this;
    // Between commas, a decimal comma can only stand in quotes.
    const point = this.point === delimiter ? NO_POINT : this.point;
    const spaced = delimiter === SPACE;
    const tab = delimiter === TAB ? SPACE : TAB;
    let filled = false;
    this.spansLength = 0;
    index -= labels;
    for (let j = 0; j < width; j++) {
      while (bytes[at] === SPACE || bytes[at] === tab) at++;
      const start = at;
      const end = j < labels || kept[j] === 1 ? -1 : scanNumber(bytes, at, out, index + j, point);
      if (end >= 0) {
        at = end;
        let next = bytes[at];
        if (next !== delimiter) while (next === SPACE || next === tab) next = bytes[++at];
        if (next === delimiter) {
          at++;
          filled = true;
          continue;
        }
        if (j === width - 1 && (next === LF || next === CR)) return at;
        if (j < width - 1 && spaced && at > end) {
          filled = true;
          continue;
        }
      }
      at = this.scanCell(bytes, start, j, out, index + j);
      if (at < 0) return -1;
      const first = bytes[start] === QUOTE ? bytes[start + 1] : bytes[start];
      filled ||= (j > 0 || width === 1) && at > start && first > QUOTE && first < 0x80;
      if (bytes[at] === delimiter || (spaced && bytes[at] === TAB)) at++;
      else if (j < width - 1 || (spaced && at === start)) return -1;
    }
    while (bytes[at] === SPACE) at++;
    // A row without a number, or anything after its first cell, may be blank or a note.
    return filled && (bytes[at] === LF || bytes[at] === CR) ? at : -1;
  }

  /** Passes over a cell that is not a bare number. Returns where it ends, or -1. */
  private scanCell(bytes: Buffer, start: number, j: number, out: Float64Array, index: number): number {
    const { delimiter, spans } = this;
    const quoted = bytes[start] === QUOTE;
    if (quoted) start++;
    const stop = quoted ? QUOTE : delimiter;
    let end = start;
    for (let byte = bytes[end]; byte !== stop && byte >= SPACE; byte = bytes[++end]) {
      if (byte === HASH && !quoted) return -1;
    }
    if (quoted && bytes[end] !== QUOTE) return -1;
    const after = quoted ? end + 1 : end;
    if (this.kept[j] === 0) {
      if (j < this.labels) return after;
      if (quoted && scanNumber(bytes, start, out, index, this.point) === end) return after;
    }
    while (end > start && bytes[end - 1] === SPACE) end--;
    spans[this.spansLength++] = j;
    spans[this.spansLength++] = start;
    spans[this.spansLength++] = end;
    return after;
  }
}
