import { untilAborted } from './abort.js';

export const CHUNK_BYTES = 2 ** 20;

interface SourceOptions {
  signal?: AbortSignal;
  /** Set when these are the bytes of a regular file, which a reader may open again to seek in. */
  file?: string;
  /** Reads what follows the last chunk straight into `target`, and returns how many bytes that was. */
  readInto?: (target: Uint8Array) => Promise<number>;
  close?: () => void;
}

/** A stream of bytes with look-ahead. Every format reads from one, whatever lies beneath. */
export class ByteSource {
  private readonly chunks: AsyncIterator<Buffer>;
  private ahead: Buffer = Buffer.alloc(0);

  constructor(
    /** What messages call it. */
    readonly name: string,
    chunks: AsyncIterable<Buffer>,
    readonly options: SourceOptions = {},
  ) {
    this.chunks = chunks[Symbol.asyncIterator]();
  }

  /** From 1 to `limit` bytes, or undefined at the end. */
  async next(limit = CHUNK_BYTES): Promise<Buffer | undefined> {
    while (this.ahead.length === 0) {
      const { done, value } = await untilAborted(this.chunks.next(), this.options.signal);
      if (done) return undefined;
      this.ahead = value;
    }
    const chunk = this.ahead.subarray(0, limit);
    this.ahead = this.ahead.subarray(limit);
    return chunk;
  }

  /** Fills `target`, and returns how many bytes that took: fewer than its length only at the end. */
  async fill(target: Uint8Array): Promise<number> {
    let filled = 0;
    while (filled < target.length) {
      const count = await this.fillSome(target.subarray(filled));
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }

  private async fillSome(target: Uint8Array): Promise<number> {
    const { readInto, signal } = this.options;
    if (readInto && this.ahead.length === 0) return untilAborted(readInto(target), signal);
    const chunk = await this.next(target.length);
    if (chunk) target.set(chunk);
    return chunk?.length ?? 0;
  }

  /** The next `count` bytes, or all that are left. */
  async take(count: number): Promise<Buffer> {
    const bytes = Buffer.alloc(count);
    return bytes.subarray(0, await this.fill(bytes));
  }

  /** As `take`, but leaves the bytes to be read again. */
  async peek(count: number): Promise<Buffer> {
    if (this.ahead.length < count) {
      const bytes = await this.take(count);
      this.ahead = Buffer.concat([bytes, this.ahead]);
    }
    return this.ahead.subarray(0, count);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    for (let chunk = await this.next(); chunk; chunk = await this.next()) yield chunk;
  }

  close(): void {
    this.options.close?.();
  }
}
