import { CR, LF } from '../text/lines.js';
import { scanNumber } from '../text/number.js';

const SPACE = 0x20;
const TAB = 0x09;
const QUOTE = 0x22;
const HASH = 0x23;

/** The bytes that part cells and fractions, and which cells of a row are kept. */
export interface RowForm {
  delimiter: number;
  point: number;
  /** Cells at the left to pass over, and numbers to read after them. */
  labels: number;
  numbers: number;
}

/** Where a label without surprises ends, or -1. */
function skipLabel(bytes: Buffer, at: number, delimiter: number): number {
  const quoted = bytes[at] === QUOTE;
  if (quoted) at++;
  for (; ; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return quoted ? at + 1 : -1;
    if (!quoted && byte === delimiter) return at;
    if (byte < SPACE || byte === HASH) return -1;
  }
}

/**
 * Reads a row of bare real numbers into `out` from `index`, without making a string. Returns where the line ends,
 * or -1 for any other line, which may leave part of the row written.
 */
export function scanPlainRow(
  bytes: Buffer,
  at: number,
  form: RowForm,
  out: Float64Array,
  index: number,
): number {
  const { delimiter, point, labels, numbers } = form;
  const spaced = delimiter === SPACE;
  const tab = delimiter === TAB ? SPACE : TAB;
  for (let j = -labels; j < numbers; j++) {
    while (bytes[at] === SPACE || bytes[at] === tab) at++;
    const end = j < 0 ? skipLabel(bytes, at, delimiter) : scanNumber(bytes, at, out, index + j, point);
    if (end < 0) return -1;
    at = end;
    if (bytes[at] !== delimiter) {
      while (bytes[at] === SPACE || bytes[at] === tab) at++;
      if (bytes[at] === delimiter) at++;
      else if (j < numbers - 1 && !(spaced && at > end)) return -1;
    } else at++;
  }
  while (bytes[at] === SPACE) at++;
  return bytes[at] === LF || bytes[at] === CR ? at : -1;
}
