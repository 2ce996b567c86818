import { constants, createWriteStream, openSync } from 'node:fs';
import { access, readlink, realpath, stat } from 'node:fs/promises';
import { Socket } from 'node:net';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import type { Writable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { TilewiseError } from '@tilewise/tiles';
import { untilAborted } from './abort.js';
import { replaceFile, withTemporary } from './atomic.js';
import type { Chunks } from './gzip.js';

/** Only a `file` is replaced by renaming: that would destroy any of the others. */
export interface Target {
  readonly kind: 'stdout' | 'pipe' | 'device' | 'file';
  readonly path: string;
  /** The permissions of the file that is there now. */
  readonly mode?: number;
}

/** Names of descriptors that are already open. Whoever holds one would not see a renamed file. */
const DESCRIPTOR = /^\/(dev\/stderr|(dev|proc\/[^/]+)\/fd\/\d+)$/;

export function outputName(path: string): string {
  return path === '-' ? 'standard output' : path;
}

export async function findTarget(path: string): Promise<Target> {
  if (path === '-' || path === '/dev/stdout') return { kind: 'stdout', path };
  const status = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (status?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) {
    throw new TilewiseError('OPTION', `${path}: cannot write: it is a folder.`);
  }
  if (!status) return { kind: 'file', path: await followLinks(path) };
  await access(path, constants.W_OK);
  if (status.isFIFO()) return { kind: 'pipe', path };
  if (!status.isFile() || DESCRIPTOR.test(path)) return { kind: 'device', path };
  return { kind: 'file', path: await realpath(path), mode: status.mode & 0o777 };
}

/** `realpath` for a file that does not exist yet, which a dangling link may name. `stat` has ruled out a cycle. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  if (link === undefined) return join(folder, basename(path));
  return followLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** Only making a file proves that a folder takes one. A pipe is left alone: closing it would end its reader. */
export async function probe(target: Target): Promise<void> {
  if (target.kind === 'file') await withTemporary(target.path, async () => {});
}

export async function writeTarget(
  { kind, path, mode }: Target,
  chunks: Chunks,
  signal?: AbortSignal,
): Promise<void> {
  if (kind === 'file') return replaceFile(path, chunks, mode, signal);
  if (kind === 'stdout') return send(process.stdout, chunks, signal);
  const stream =
    kind === 'pipe' ? await openPipe(path, signal) : createWriteStream(path, { fd: openSync(path, 'a') });
  // A file stream emits its error only once it has closed, which is after `send` has reported it.
  stream.on('error', () => {});
  try {
    await send(stream, chunks, signal);
  } finally {
    stream.destroy();
  }
}

/** Waits for a reader by polling, because a blocking open or write cannot be cancelled. */
async function openPipe(path: string, signal?: AbortSignal): Promise<Writable> {
  for (;;) {
    try {
      return new Socket({ fd: openSync(path, constants.O_WRONLY | constants.O_NONBLOCK), readable: false });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENXIO') throw error;
      await setTimeout(20, undefined, { signal });
    }
  }
}

async function send(stream: Writable, chunks: Chunks, signal?: AbortSignal): Promise<void> {
  // The callback of `write` reports the error. The event repeats it, and unheard would end the process.
  const ignore = (): void => {};
  stream.on('error', ignore);
  try {
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      const written = new Promise<void>((resolve, reject) => {
        stream.write(chunk, (error) => (error ? reject(error) : resolve()));
      });
      await untilAborted(written, signal);
      // Standard output can be synchronous, and signal handlers run only when the event loop turns.
      await setImmediate();
    }
  } finally {
    await setImmediate();
    stream.off('error', ignore);
  }
}
