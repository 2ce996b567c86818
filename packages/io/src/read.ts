import { TilewiseError } from '@tilewise/tiles';
import { inflateIfGzip } from './bytes/gzip.js';
import { inputName, openInput } from './bytes/input.js';
import type { ByteSource } from './bytes/source.js';
import { checkPath, pathError } from './faults.js';
import { recognise } from './formats.js';
import type { FileMatrix } from './matrix.js';

export interface ReadOptions {
  /** Which array of an `.npz` archive. Needed when it holds more than one. */
  member?: string;
  signal?: AbortSignal;
}

/** Reads the matrix in the file at `path`, or on standard input if `path` is `-`. */
export async function readMatrix(path: string, options: ReadOptions = {}): Promise<FileMatrix> {
  checkPath(path);
  options.signal?.throwIfAborted();
  try {
    return await readSource(await openInput(path, options.signal), options);
  } catch (error) {
    options.signal?.throwIfAborted();
    throw pathError(inputName(path), 'read', error);
  }
}

/** Reads a matrix in any format from `raw`, and closes it. */
export async function readSource(raw: ByteSource, options: ReadOptions = {}): Promise<FileMatrix> {
  let source = raw;
  try {
    source = await inflateIfGzip(raw);
    const format = await recognise(source);
    if (options.member !== undefined && !format.archive) {
      throw new TilewiseError('OPTION', `${raw.name}: a member was named, but this is not an .npz archive.`);
    }
    return await format.read(source, options);
  } finally {
    source.close();
    raw.close();
  }
}
