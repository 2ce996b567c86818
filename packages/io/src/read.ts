import { TilewiseError } from '@tilewise/tiles';
import { inflateIfGzip } from './bytes/gzip.js';
import { inputName, openInput } from './bytes/input.js';
import type { ByteSource } from './bytes/source.js';
import { checkTextOptions, type TextOptions } from './delimited/options.js';
import { readDelimitedTable, type Table } from './delimited/table.js';
import { checkPath, formatError, pathError } from './faults.js';
import { type Format, recognise } from './formats.js';
import type { FileMatrix } from './matrix.js';

export interface TableOptions extends TextOptions {
  signal?: AbortSignal;
}

export interface ReadOptions extends TableOptions {
  /** Which array of an `.npz` archive. Needed when it holds more than one. */
  member?: string;
}

/** Reads the matrix in the file at `path`, or on standard input if `path` is `-`. */
export function readMatrix(path: string, options: ReadOptions = {}): Promise<FileMatrix> {
  return readPath(path, options, readSource);
}

/** Reads delimited text as named columns, which may hold text and missing cells. */
export function readTable(path: string, options: TableOptions = {}): Promise<Table> {
  return readPath(path, options, readTableSource);
}

async function readPath<Result>(
  path: string,
  options: ReadOptions,
  read: (raw: ByteSource, options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  const { member, signal } = options;
  checkPath(path);
  const checked = { ...checkTextOptions(options), member };
  signal?.throwIfAborted();
  try {
    return await read(await openInput(path, signal), checked);
  } catch (error) {
    signal?.throwIfAborted();
    throw pathError(inputName(path), 'read', error);
  }
}

/** Reads a matrix in any format from `raw`, and closes it. */
export function readSource(raw: ByteSource, options: ReadOptions = {}): Promise<FileMatrix> {
  return withFormat(raw, (source, format) => {
    if (options.member !== undefined && !format.archive) {
      throw new TilewiseError('OPTION', `${raw.name}: a member was named, but this is not an .npz archive.`);
    }
    return format.read(source, options);
  });
}

/** Reads a table from `raw`, and closes it. */
export function readTableSource(raw: ByteSource, options: TextOptions = {}): Promise<Table> {
  return withFormat(raw, (source, { name, archive }) => {
    if (name === 'csv') return readDelimitedTable(source, options);
    const found = archive ? 'a zip archive. Save a workbook as CSV first' : `a matrix in the .${name} format`;
    throw formatError(raw.name, `a table must be delimited text, and this is ${found}.`);
  });
}

async function withFormat<Result>(
  raw: ByteSource,
  read: (source: ByteSource, format: Format) => Promise<Result>,
): Promise<Result> {
  let source = raw;
  try {
    source = await inflateIfGzip(raw);
    return await read(source, await recognise(source));
  } finally {
    source.close();
    raw.close();
  }
}
