import { constants, createReadStream, openSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { TilewiseError } from '@tilewise/tiles';
import { ByteSource, CHUNK_BYTES } from './source.js';

export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

export async function openInput(path: string, signal?: AbortSignal): Promise<ByteSource> {
  const from = (stream: Readable): ByteSource =>
    new ByteSource(inputName(path), stream, { signal, close: () => stream.destroy() });

  if (path === '-' || path === '/dev/stdin') {
    if (process.stdin.destroyed || process.stdin.readableEnded) {
      throw new TilewiseError('OPTION', 'standard input: it holds one matrix, and has been read already.');
    }
    return from(process.stdin);
  }
  const status = await stat(path);
  if (status.isFile()) return openFile(path, signal);
  if (status.isFIFO() && process.platform === 'linux') {
    // A blocking read cannot be cancelled, and would keep the process alive. A Socket polls the pipe instead.
    return from(
      new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false }),
    );
  }
  return from(createReadStream(path));
}

async function openFile(file: string, signal?: AbortSignal): Promise<ByteSource> {
  const handle = await open(file);
  let position = 0;
  /** The chunk at `position`, on its way while the one before it is parsed. */
  let coming: Promise<Buffer> | undefined;

  async function readChunk(): Promise<Buffer> {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    return chunk.subarray(0, (await handle.read(chunk, 0, CHUNK_BYTES, position)).bytesRead);
  }

  async function readInto(target: Uint8Array): Promise<number> {
    coming = undefined;
    const { bytesRead } = await handle.read(target, 0, target.length, position);
    position += bytesRead;
    return bytesRead;
  }

  async function* chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk = await (coming ?? readChunk());
      if (chunk.length === 0) return;
      position += chunk.length;
      coming = readChunk();
      // It may never be wanted. If it is, awaiting it reports the error.
      coming.catch(() => {});
      yield chunk;
    }
  }

  // Nothing was written, so a failure to close loses nothing.
  return new ByteSource(file, chunks(), {
    signal,
    file,
    readInto,
    close: () => void handle.close().catch(() => {}),
  });
}
