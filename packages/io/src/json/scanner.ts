import { TilewiseError } from '@tilewise/tiles';
import { quote } from '../faults.js';
import { LF } from '../text/lines.js';
import { scanNumber } from '../text/number.js';

export const [ARRAY, OBJECT] = Buffer.from('[{');
const [ARRAY_END, OBJECT_END, QUOTE, BACKSLASH, COMMA, COLON, SPACE] = Buffer.from(']}"\\,: ');
/** Far deeper than any matrix lies, and far less than the stack holds. */
const MAX_DEPTH = 64;
/** More than any key that we look for, or any text that a message quotes. */
const SHOWN_BYTES = 256;

/**
 * Walks JSON in place. `JSON.parse` would build every value on the heap, which a large file overflows, and does not
 * always say where a fault is. Python's `NaN` and `Infinity` count as numbers.
 */
export class Scanner {
  at = 0;
  private readonly value = new Float64Array(1);

  /** `bytes` must end in a line feed. */
  constructor(
    readonly name: string,
    private readonly bytes: Buffer,
  ) {}

  /** The next byte that is not blank, or undefined at the end. */
  peek(): number | undefined {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.bytes[this.at];
  }

  /** Calls `use` at each value of the array or object that starts here, and counts them. `use` must pass the value. */
  items(use: (index: number, key?: string) => void): number {
    const end = this.peek() === ARRAY ? ARRAY_END : OBJECT_END;
    this.at++;
    let count = 0;
    while (this.peek() !== end) {
      if (count > 0) this.expect(COMMA, `"," or "${String.fromCharCode(end)}"`);
      const key = end === OBJECT_END ? this.string() : undefined;
      if (key !== undefined) this.expect(COLON, '":"');
      this.peek();
      use(count++, key);
    }
    this.at++;
    return count;
  }

  /** Passes one value, and checks that it is JSON. */
  skip(depth = 0): void {
    if (depth > MAX_DEPTH) throw this.error(`the JSON is nested more than ${MAX_DEPTH} deep.`);
    const first = this.peek();
    if (first === ARRAY || first === OBJECT) this.items(() => this.skip(depth + 1));
    else if (first === QUOTE) this.string();
    else if (this.number() === undefined) {
      const word = /^(?:null|true|false)/.exec(
        this.bytes.toString('latin1', this.at, this.at + 'false'.length),
      );
      if (!word) throw this.unexpected('a value');
      this.at += word[0].length;
    }
  }

  /** Takes a number, if one starts here. */
  number(): number | undefined {
    const end = this.peek() === undefined ? -1 : scanNumber(this.bytes, this.at, this.value, 0);
    if (end < 0) return undefined;
    this.at = end;
    return this.value[0];
  }

  /** The start of the value here, as it is written. */
  word(): string {
    const text = this.bytes.toString('utf8', this.at, this.at + SHOWN_BYTES);
    return /^(?:"[^"]*"|[^\s,:[\]{}]+|.)/su.exec(text)?.[0] ?? '';
  }

  unexpected(wanted: string): TilewiseError {
    if (this.peek() !== undefined)
      return this.error(`not JSON: expected ${wanted}, and found ${quote(this.word())}.`);
    while (this.at > 0 && !(this.bytes[this.at - 1] > SPACE)) this.at--;
    return this.error(`the JSON is cut short: expected ${wanted}.`);
  }

  error(reason: string, at = this.at): TilewiseError {
    let [line, column] = [1, 1];
    for (let k = 0; k < at; k++) {
      if (this.bytes[k] === LF) [line, column] = [line + 1, 1];
      // The later bytes of a character in UTF-8 start with the bits 10.
      else if (this.bytes[k] >> 6 !== 0b10) column++;
    }
    return new TilewiseError('FORMAT', `${this.name}: line ${line}, column ${column}: ${reason}`, { line });
  }

  private expect(byte: number, wanted: string): void {
    if (this.peek() !== byte) throw this.unexpected(wanted);
    this.at++;
  }

  private string(): string {
    this.expect(QUOTE, 'a key in double quotes');
    const { bytes, at: start } = this;
    for (; bytes[this.at] !== QUOTE; this.at += bytes[this.at] === BACKSLASH ? 2 : 1) {
      if (!(bytes[this.at] >= SPACE))
        throw this.error('not JSON: this string does not end on its line.', start - 1);
    }
    return bytes.toString('utf8', start, Math.min(this.at++, start + SHOWN_BYTES));
  }
}
