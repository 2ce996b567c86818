import type { Columns } from '@tilewise/tiles';
import { gzipped } from './bytes/gzip.js';
import { findTarget, outputName, probe, type Target, writeTarget } from './bytes/output.js';
import { checkPath, pathError } from './faults.js';
import { encoderFor, type OutputFormat } from './formats.js';
import { toFileMatrix, type FileMatrix } from './matrix.js';

export interface WriteOptions {
  /** Overrides the extension. A pipe or device with neither gets Matrix Market. */
  format?: OutputFormat;
  /** A header for delimited text, one name for each column. Other formats have no place for it. */
  names?: readonly string[];
  signal?: AbortSignal;
}

/** Writes `matrix` to `path`, or to standard output if `path` is `-`. A file is replaced whole or not at all. */
export async function writeMatrix(
  path: string,
  matrix: FileMatrix | Columns,
  options: WriteOptions = {},
): Promise<void> {
  const { format, names, signal } = options;
  checkPath(path);
  const dense = toFileMatrix(matrix);
  signal?.throwIfAborted();
  try {
    const target = await findTarget(path);
    const chunks = encoderFor(path, format, defaultFormat(target))(dense, names);
    await writeTarget(target, /\.gz$/i.test(path) ? gzipped(chunks) : chunks, signal);
  } catch (error) {
    signal?.throwIfAborted();
    throw pathError(outputName(path), 'write', error);
  }
}

/** Rejects if `writeMatrix` would refuse this path or format. Changes nothing. */
export async function checkWritable(path: string, options: Pick<WriteOptions, 'format'> = {}): Promise<void> {
  checkPath(path);
  try {
    const target = await findTarget(path);
    encoderFor(path, options.format, defaultFormat(target));
    await probe(target);
  } catch (error) {
    throw pathError(outputName(path), 'write', error);
  }
}

function defaultFormat(target: Target): OutputFormat | undefined {
  return target.kind === 'file' ? undefined : 'mtx';
}
