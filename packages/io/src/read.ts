import { TilewiseError } from '@tilewise/tiles';
import { inflateIfGzip } from './bytes/gzip.js';
import { inputName, openInput } from './bytes/input.js';
import type { ByteSource } from './bytes/source.js';
import { checkTextOptions, type TextOptions } from './delimited/options.js';
import { readDelimitedBatches, type Table, type TableRequest } from './delimited/table.js';
import { checkPath, pathError } from './faults.js';
import { recognise, tableText } from './formats.js';
import type { FileMatrix } from './matrix.js';

export interface TableOptions extends TextOptions {
  signal?: AbortSignal;
  /** The columns that also get `texts`, by name in any case or by position from 1. */
  text?: readonly string[];
}

export interface TableBatchOptions extends TableOptions {
  /** About how many cells the first batch holds. It settles the kind of each column. Default 2²². */
  firstCells?: number;
  /** About how many cells each later batch holds. Default 2¹⁸. */
  cells?: number;
}

/** 32 MiB of doubles, so that most tables come whole. */
const FIRST_CELLS = 2 ** 22;
const LATER_CELLS = 2 ** 18;
const WHOLE = { firstCells: Infinity, cells: Infinity };

export interface ReadOptions extends TextOptions {
  signal?: AbortSignal;
  /** Which array of an `.npz` archive, an Octave file or a JSON object. Needed when it holds more than one. */
  member?: string;
  /** The half of delimited text that must hold numbers. Cells that the other half lacks are read as 0. */
  triangle?: 'lower' | 'upper';
}

/** Reads the matrix in the file at `path`, or on standard input if `path` is `-`. */
export async function readMatrix(path: string, options: ReadOptions = {}): Promise<FileMatrix> {
  const { member, signal } = options;
  checkPath(path);
  const checked = { ...checkTextOptions(options), member, triangle: options.triangle };
  signal?.throwIfAborted();
  try {
    return await readSource(await openInput(path, signal), checked);
  } catch (error) {
    signal?.throwIfAborted();
    throw pathError(inputName(path), 'read', error);
  }
}

/** Reads delimited text as named columns, which may hold text and missing cells. */
export function readTable(path: string, options: TableOptions = {}): Promise<Table> {
  return onlyBatch(readTableBatches(path, { ...options, ...WHOLE }));
}

/** Reads a table of any length as tables of a few rows each, all with the same columns. */
export async function* readTableBatches(
  path: string,
  options: TableBatchOptions = {},
): AsyncIterable<Table & { last: boolean }> {
  const { signal } = options;
  checkPath(path);
  const request = checkTableOptions(options);
  signal?.throwIfAborted();
  try {
    for await (const batch of readSourceBatches(await openInput(path, signal), request)) {
      yield batch;
      if (!batch.last) signal?.throwIfAborted();
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw pathError(inputName(path), 'read', error);
  }
}

function checkTableOptions(options: TableBatchOptions): TableRequest {
  const { text, firstCells = FIRST_CELLS, cells = LATER_CELLS } = options;
  for (const [name, value] of Object.entries({ firstCells, cells })) {
    if (typeof value === 'number' && value >= 1) continue;
    throw new TilewiseError('OPTION', `The ${name} option must be a number from 1, and is ${String(value)}.`);
  }
  if (text !== undefined && !Array.isArray(text)) {
    throw new TilewiseError('OPTION', `The text option must be an array of columns, and is ${typeof text}.`);
  }
  return { ...checkTextOptions(options), text, firstCells, cells };
}

async function onlyBatch(batches: AsyncIterable<Table>): Promise<Table> {
  const tables: Table[] = [];
  for await (const { rows, columns, notices, line, column } of batches)
    tables.push({ rows, columns, notices, line, column });
  return tables[0];
}

/** Reads a matrix in any format from `raw`, and closes it. */
export async function readSource(raw: ByteSource, options: ReadOptions = {}): Promise<FileMatrix> {
  let source = raw;
  try {
    source = await inflateIfGzip(raw);
    const format = await recognise(source);
    if (options.member !== undefined && !format.archive) {
      throw new TilewiseError(
        'OPTION',
        `${raw.name}: a member was named, but this is not an .npz archive, an Octave file or JSON.`,
      );
    }
    return await format.read(source, options);
  } finally {
    source.close();
    raw.close();
  }
}

/** Reads a table from `raw`, and closes it. */
export function readTableSource(raw: ByteSource, options: TableOptions = {}): Promise<Table> {
  return onlyBatch(readSourceBatches(raw, { ...options, ...WHOLE }));
}

async function* readSourceBatches(
  raw: ByteSource,
  request: TableRequest,
): AsyncGenerator<Table & { last: boolean }> {
  let source = raw;
  try {
    source = await inflateIfGzip(raw);
    yield* readDelimitedBatches(await tableText(source, await recognise(source)), request);
  } finally {
    source.close();
    raw.close();
  }
}
