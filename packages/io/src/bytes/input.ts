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
  const readInto = async (target: Uint8Array): Promise<number> =>
    (await handle.read(target, 0, target.length, null)).bytesRead;
  async function* chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = await readInto(chunk);
      if (count === 0) return;
      yield chunk.subarray(0, count);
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
