import type { Readable } from 'node:stream';
import { requireMemory, TilewiseError } from '@tilewise/tiles';
import crc32 from 'crc-32';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { ByteSource } from '../bytes/source.js';
import { formatError, memberError, quote } from '../faults.js';
import type { FileMatrix } from '../matrix.js';
import { readNpy } from './read.js';

/** A zip has its index at the end, so one that we cannot seek in must be held whole. */
const MAX_PIPED_BYTES = 2 ** 27;
const MAX_MEMBERS = 2 ** 16;

export function isNpz(head: Buffer): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(head.toString('latin1', 0, 4));
}

/** Reads the array `member` of a zip of `.npy` files, or its only array. */
export async function readNpz(source: ByteSource, { member }: { member?: string }): Promise<FileMatrix> {
  const { file, signal } = source.options;
  let zip: ZipFile | undefined;
  let stream: Readable | undefined;
  try {
    zip = await (file === undefined
      ? yauzl.fromBufferPromise(await readWhole(source))
      : yauzl.openPromise(file, { autoClose: false }));
    const entry = choose(source.name, await listMembers(source, zip), member);
    const name = `${source.name}, member ${quote(memberName(entry))}`;
    stream = await zip.openReadStreamPromise(entry);
    return await readNpy(new ByteSource(name, checked(name, stream, entry.crc32), { signal }));
  } catch (error) {
    signal?.throwIfAborted();
    if (error instanceof TilewiseError) throw error;
    throw formatError(source.name, `the .npz archive cannot be read: ${(error as Error).message}`, error);
  } finally {
    stream?.destroy();
    zip?.close();
  }
}

async function readWhole(source: ByteSource): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of source) {
    length += chunk.length;
    if (length > MAX_PIPED_BYTES) {
      const reason = `an .npz that is piped or gzipped is allowed ${MAX_PIPED_BYTES} bytes, and this has more.`;
      throw new TilewiseError('TOO_LARGE', `${source.name}: ${reason} Read it from a plain file.`);
    }
    requireMemory(length, `${source.name}: the archive`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function listMembers(source: ByteSource, zip: ZipFile): Promise<Entry[]> {
  if (zip.entryCount > MAX_MEMBERS) {
    const message = `${source.name}: the archive claims ${zip.entryCount} members, and ${MAX_MEMBERS} are allowed.`;
    throw new TilewiseError('TOO_LARGE', message);
  }
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    source.options.signal?.throwIfAborted();
    if (entry.fileName.endsWith('.npy')) entries.push(entry);
  }
  return entries;
}

function memberName(entry: Entry): string {
  return entry.fileName.slice(0, -'.npy'.length);
}

function choose(name: string, entries: Entry[], member?: string): Entry {
  if (entries.length === 0) throw formatError(name, 'not a matrix: this zip archive holds no .npy file.');
  if (member === undefined && entries.length === 1) return entries[0];
  // Of two members with one name, NumPy reads the later.
  const entry =
    entries.findLast((e) => e.fileName === member) ?? entries.findLast((e) => memberName(e) === member);
  if (entry) return entry;
  const names = entries.map(memberName);
  if (member === undefined && ['format', 'shape', 'data'].every((part) => names.includes(part))) {
    throw formatError(
      name,
      'this is a SciPy sparse matrix. Save it with scipy.io.mmwrite, or save its toarray().',
    );
  }
  throw memberError(name, names, 'arrays', member);
}

/** yauzl checks sizes but not checksums. */
async function* checked(
  name: string,
  chunks: AsyncIterable<Buffer>,
  expected: number,
): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of chunks) {
    sum = crc32.buf(chunk, sum);
    yield chunk;
  }
  if (sum >>> 0 !== expected) throw formatError(name, 'the data is damaged: its checksum does not match.');
}
