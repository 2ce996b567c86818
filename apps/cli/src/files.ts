import { existsSync } from 'node:fs';
import {
  openBlocks,
  readMatrix,
  type FileMatrix,
  type ReadOptions,
  type TableOptions,
  type TextOptions,
} from '@tilewise/io';
import { TilewiseError } from '@tilewise/tiles';
import { printable } from './format.js';
import { interruption } from './interrupt.js';
import { protect } from './same-file.js';

export interface Input {
  /** What messages call the file. */
  name: string;
  matrix: FileMatrix;
}

export function inputName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

export function readOptions({ delimiter, decimal, header, encoding, skip }: TextOptions): TableOptions {
  return { delimiter, decimal, header, encoding, skip, signal: interruption };
}

export function showNotices(notices: readonly string[] = []): void {
  for (const notice of notices) console.error(`notice: ${printable(notice)}`);
}

/** `FILE:NAME` is one array of a file that holds several, unless a file has that whole name. */
export function splitMember(argument: string): { path: string; member?: string } {
  const [, path, member] = /^(.*\.npz):(.+)$/i.exec(argument) ?? /^(.+):([^:/\\]+)$/.exec(argument) ?? [];
  const split = path !== undefined && !existsSync(argument) && (/\.npz$/i.test(path) || existsSync(path));
  return split ? { path, member } : { path: argument };
}

/** A result may replace the matrix that it came from, but not a file that holds other arrays too. */
export function protectArchives(inputs: string[], outputs: (string | undefined)[]): void {
  const archives = inputs.map(splitMember).filter(({ member }) => member !== undefined);
  protect(
    archives.map(({ path }) => path),
    'the file that an input is a member of',
    outputs,
  );
}

async function readOne(argument: string, options: ReadOptions): Promise<FileMatrix> {
  const { path, member } = splitMember(argument);
  return readMatrix(path, { ...options, member }).catch((error: unknown) => {
    const unnamed = member === undefined && path !== '-';
    if (!(unnamed && error instanceof TilewiseError && error.message.includes('Name the member')))
      throw error;
    throw new TilewiseError(
      'OPTION',
      `${error.message}\nWrite it as FILE${/\.npz$/i.test(path) ? '.npz' : ''}:MEMBER.`,
    );
  });
}

export async function readInputs(paths: string[], flags: ReadOptions & { mpi?: boolean }): Promise<Input[]> {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new TilewiseError('OPTION', 'only one matrix can come from standard input.');
  }
  if (flags.mpi && paths.includes('-'))
    throw new TilewiseError('OPTION', 'with --mpi, every rank must be able to open the input: name a file.');
  const inputs: Input[] = [];
  for (const path of paths) {
    // --triangle is about A, and never about a right-hand side.
    const options = { ...readOptions(flags), triangle: inputs.length === 0 ? flags.triangle : undefined };
    const blocks = flags.mpi ? await openBlocks(path) : undefined;
    // The library reads a source by blocks, and never looks at its data.
    const matrix: FileMatrix = blocks
      ? { ...blocks, data: new Float64Array(0) }
      : await readOne(path, options);
    showNotices(matrix.notices);
    inputs.push({ name: inputName(path), matrix });
  }
  return inputs;
}

/** An answer is written as a vector if its right-hand side was one. */
export function shapedLike({ vector }: FileMatrix, { rows, cols, data, imag }: FileMatrix): FileMatrix {
  return { rows, cols, data, imag, vector };
}
