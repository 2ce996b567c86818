import { type ErrorCode, TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';

export const LF = 0x0a;
export const CR = 0x0d;

function firstLineEnd(chunk: Buffer): number {
  const lf = chunk.indexOf(LF);
  const cr = (lf < 0 ? chunk : chunk.subarray(0, lf)).indexOf(CR);
  return cr >= 0 ? cr : lf >= 0 ? lf : chunk.length;
}

/**
 * Text as blocks of whole lines, each ending in LF, CRLF or CR. A parser works through a block synchronously and
 * in place: no string is made for a line, and no scan needs a bounds check, since a line end stops it.
 */
export class Lines {
  /** The current block. */
  bytes: Buffer = Buffer.alloc(0);
  /** Where the current line starts in `bytes`. The block is used up when this reaches its length. */
  start = 0;
  /** The number of the current line, from 1. */
  line = 1;
  /** The bytes in all earlier blocks. */
  before = 0;
  /** The start of a line whose end has not arrived. */
  private rest: Buffer = Buffer.alloc(0);

  constructor(
    private readonly source: ByteSource,
    private readonly maxLineBytes: number,
  ) {}

  /** Makes sure that there is a current line. False at the end of the text. */
  async load(): Promise<boolean> {
    if (this.start < this.bytes.length) return true;
    let afterCr = this.rest.length === 0 && this.bytes.at(-1) === CR;
    const parts = [this.rest];
    let length = this.rest.length;
    for (;;) {
      // No longer than a line may be, so that only the first line of a chunk can break the limit.
      let chunk = await this.source.next(this.maxLineBytes);
      if (!chunk && length === 0) return false;
      chunk ??= Buffer.of(LF);
      if (afterCr && chunk[0] === LF) chunk = chunk.subarray(1);
      afterCr = false;
      if (length + firstLineEnd(chunk) > this.maxLineBytes) {
        throw this.error(
          `the line is longer than the ${this.maxLineBytes} bytes allowed.`,
          undefined,
          'TOO_LARGE',
        );
      }
      const end = Math.max(chunk.lastIndexOf(LF), chunk.lastIndexOf(CR)) + 1;
      if (end > 0) {
        this.before += this.bytes.length;
        this.bytes = Buffer.concat([...parts, chunk.subarray(0, end)]);
        this.rest = chunk.subarray(end);
        this.start = 0;
        return true;
      }
      parts.push(chunk);
      length += chunk.length;
    }
  }

  /** Moves to the next line, skipping what is left of this one from `at`. */
  advance(at: number): void {
    const { bytes } = this;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.start = bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF ? at + 2 : at + 1;
    this.line++;
  }

  /** An error in the current line, at `bytes[at]` if that is given. */
  error(reason: string, at?: number, code: ErrorCode = 'FORMAT'): TilewiseError {
    const column =
      at === undefined ? '' : `, column ${[...this.bytes.toString('utf8', this.start, at)].length + 1}`;
    return new TilewiseError(code, `${this.source.name}: line ${this.line}${column}: ${reason}`, {
      line: this.line,
    });
  }
}
