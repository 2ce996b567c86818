import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { formatError } from '../faults.js';
import { ByteSource } from './source.js';

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const ZLIB_OPTIONS = { chunkSize: 2 ** 18 };

function through(chunks: Chunks, transform: Transform): Transform {
  // An error on either side destroys `transform`, and so reaches whoever iterates over it.
  return pipeline(Readable.from(chunks, { objectMode: false }), transform, () => {});
}

/** Inflates only as fast as the reader reads, so a format that bounds its own length also bounds a gzip bomb. */
export async function inflateIfGzip(source: ByteSource): Promise<ByteSource> {
  const [first, second] = await source.peek(2);
  if (first !== 0x1f || second !== 0x8b) return source;
  const gunzip = createGunzip(ZLIB_OPTIONS);
  async function* inflate(): AsyncGenerator<Buffer> {
    try {
      yield* through(source, gunzip);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!String(code).startsWith('Z_')) throw error;
      const reason = code === 'Z_BUF_ERROR' ? 'cut short' : `damaged (${message})`;
      throw formatError(source.name, `the gzip stream is ${reason}.`, error);
    }
  }
  return new ByteSource(source.name, inflate(), {
    signal: source.options.signal,
    close: () => gunzip.destroy(),
  });
}

export async function* gzipped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  yield* through(chunks, createGzip(ZLIB_OPTIONS));
}
