import type { TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { quote } from '../faults.js';
import { CR, LF, Lines } from '../text/lines.js';
import { scanNumber } from '../text/number.js';

/** Octave writes a row on one line. This has room for two million numbers. */
const MAX_LINE_BYTES = 2 ** 26;
/** Lines without data that may follow one another, so that a gzip bomb or an endless pipe is refused. */
const MAX_IDLE_LINES = 2 ** 18;
/** More than any keyword line or quoted cell needs. */
const SHOWN_BYTES = 256;
const [SPACE, TAB, HASH, PERCENT, OPEN, COMMA, CLOSE] = Buffer.from(' \t#%(,)');

/** A comment such as `# rows: 3`. */
export interface Keyword {
  key: string;
  value: string;
}

/** The two kinds of line in Octave's text format: comments, which may hold a keyword, and numbers. */
export class OctaveText {
  readonly name: string;
  readonly lines: Lines;
  /** The real and imaginary parts of the latest number. */
  readonly parts = new Float64Array(2);
  private idle = 0;

  constructor(source: ByteSource) {
    this.name = source.name;
    this.lines = new Lines(source, MAX_LINE_BYTES);
  }

  error(reason: string, at?: number): TilewiseError {
    return this.lines.error(reason, at);
  }

  /** Passes blank lines and plain comments, and says what the current line then is, without taking it. */
  async peek(): Promise<Keyword | 'data' | undefined> {
    const { lines } = this;
    for (; lines.start < lines.bytes.length || (await lines.load()); this.skip()) {
      const at = this.afterBlanks(lines.start);
      if (lines.bytes[at] === HASH || lines.bytes[at] === PERCENT) {
        const [, key, value] = /^.\s*(\w+|base)(?::|, (?=l))\s*(.*)/.exec(this.textAt(at)) ?? [];
        if (key) return { key, value: value.trim() };
      } else if (!this.isEnd(at)) return 'data';
    }
    return undefined;
  }

  /** Leaves the current line unread. */
  skip(data = false): void {
    this.idle = data ? 0 : this.idle + 1;
    if (this.idle > MAX_IDLE_LINES) {
      throw this.lines.error(`${MAX_IDLE_LINES} lines in a row hold no data.`, undefined, 'TOO_LARGE');
    }
    this.lines.advance(this.lines.start);
  }

  /** Passes a string of `length` bytes, whose lines may look like anything. */
  async skipString(length: number): Promise<void> {
    const { lines } = this;
    for (let left = length; left > 0 && (await lines.load());) {
      const { start } = lines;
      this.skip(true);
      left -= lines.start - start;
    }
  }

  /** Takes the current line, and calls `use` with each number in `parts`. */
  numbers(complex: boolean, use: () => void, perLine?: number): void {
    const { lines, parts } = this;
    const { bytes } = lines;
    let [at, count] = [this.afterBlanks(lines.start), 0];
    for (; !this.isEnd(at) && bytes[at] !== HASH; count++) {
      let end: number;
      parts[1] = 0;
      if (complex && bytes[at] === OPEN) {
        end = this.real(at + 1, 0);
        if (end >= 0 && bytes[end] === COMMA) end = this.real(end + 1, 1);
        end = end >= 0 && bytes[end] === CLOSE ? end + 1 : -1;
      } else end = this.real(at, 0);
      const next = end < 0 ? -1 : this.afterBlanks(end);
      if (next === end && !this.isEnd(end)) {
        throw this.error(`${quote(this.textAt(at).split(/\s/)[0])} is not a number.`, at);
      }
      use();
      at = next;
    }
    if (perLine !== undefined && count !== perLine) {
      throw this.error(`the line has ${count} numbers, and needs ${perLine}.`);
    }
    this.idle = 0;
    lines.advance(at);
  }

  private real(at: number, part: number): number {
    const { bytes } = this.lines;
    const end = scanNumber(bytes, at, this.parts, part);
    if (end >= 0 || bytes.toString('latin1', at, at + 2) !== 'NA') return end;
    this.parts[part] = NaN;
    return at + 2;
  }

  private textAt(at: number): string {
    return this.lines.bytes.toString('utf8', at, at + SHOWN_BYTES).split(/[\r\n]/)[0];
  }

  private isEnd(at: number): boolean {
    return this.lines.bytes[at] === LF || this.lines.bytes[at] === CR;
  }

  private afterBlanks(at: number): number {
    const { bytes } = this.lines;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    return at;
  }
}
