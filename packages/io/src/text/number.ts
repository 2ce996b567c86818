import { roundDecimal } from './decimal.js';

const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const D = 0x64;
const E = 0x65;
/** Below this, one more digit still fits a double exactly. */
const ROOM = 1e14;
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * Reads the number that starts at `bytes[start]` into `out[index]`, correctly rounded. Returns where it ends, or
 * -1 if no number starts there. What follows it is the caller's to judge, and `bytes` must end in a line end.
 */
export function scanNumber(
  bytes: Buffer,
  start: number,
  out: Float64Array,
  index: number,
  point = POINT,
): number {
  let at = start;
  const sign = bytes[at] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[at] === PLUS) at++;
  const first = at;

  // The number is (head + tail / scale)·10^power. Digits past the 30th move it by less than 2⁻⁹⁶.
  let head = 0;
  let tail = 0;
  let scale = 1;
  let power = 0;
  let fraction = 0;
  for (; ; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (head < ROOM) {
        head = head * 10 + digit;
        power -= fraction;
      } else {
        if (scale <= ROOM) {
          tail = tail * 10 + digit;
          scale *= 10;
        }
        power += 1 - fraction;
      }
    } else if (digit === point - ZERO && fraction === 0) fraction = 1;
    else break;
  }
  if (at - first === fraction) return scanWord(bytes, first, sign, out, index);

  const letter = bytes[at] | LOWER_CASE;
  if (letter === E || letter === D) {
    const negative = bytes[++at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const digits = at;
    let exponent = 0;
    for (let digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
      if (exponent < 1e8) exponent = exponent * 10 + digit;
    }
    if (at === digits) return -1;
    power += negative ? 0 - exponent : exponent;
  }

  if (scale === 1 && power <= 0 && power > -EXACT_POWERS.length) {
    // Both operands are exact, so the division is the only rounding.
    out[index] = (sign * head) / EXACT_POWERS[0 - power];
    return at;
  }
  const value = roundDecimal(head, tail / scale, power);
  out[index] = sign * (value >= 0 ? value : convertSlowly(bytes, first, at));
  return at;
}

function convertSlowly(bytes: Buffer, start: number, end: number): number {
  return Number(bytes.toString('latin1', start, end).replace(/d/i, 'e').replace(',', '.'));
}

function scanWord(bytes: Buffer, start: number, sign: number, out: Float64Array, index: number): number {
  const word = /^(?:(nan)|inf(?:inity)?)/i.exec(bytes.toString('latin1', start, start + 8));
  if (!word) return -1;
  out[index] = word[1] ? NaN : sign * Infinity;
  return start + word[0].length;
}

/** The shortest text that reads back as `value`, spelt so that C, Fortran and Python read it too. */
export function formatNumber(value: number): string {
  if (value === 0) return 1 / value < 0 ? '-0' : '0';
  if (Number.isFinite(value)) return String(value);
  return value > 0 ? 'inf' : value < 0 ? '-inf' : 'nan';
}
