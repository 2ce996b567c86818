import { openBlocks, readMatrix, type FileMatrix, type TableOptions, type TextOptions } from '@tilewise/io';
import { TilewiseError } from '@tilewise/tiles';
import { interruption } from './interrupt.js';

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
  for (const notice of notices) console.error(`notice: ${notice}`);
}

/** `archive.npz:name` is one array of a NumPy archive. */
async function readOne(argument: string, flags: TextOptions): Promise<FileMatrix> {
  const [, path = argument, member] = /^(.*\.npz):(.+)$/i.exec(argument) ?? [];
  return readMatrix(path, { ...readOptions(flags), member }).catch((error: unknown) => {
    const unnamed = member === undefined && /\.npz$/i.test(path);
    if (!(unnamed && error instanceof TilewiseError && error.code === 'OPTION' && !error.cause)) throw error;
    throw new TilewiseError('OPTION', `${error.message}\nWrite it as FILE.npz:MEMBER.`);
  });
}

export async function readInputs(paths: string[], flags: TextOptions & { mpi?: boolean }): Promise<Input[]> {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new TilewiseError('OPTION', 'only one matrix can come from standard input.');
  }
  if (flags.mpi && paths.includes('-'))
    throw new TilewiseError('OPTION', 'with --mpi, every rank must be able to open the input: name a file.');
  const inputs: Input[] = [];
  for (const path of paths) {
    const blocks = flags.mpi ? await openBlocks(path) : undefined;
    // The library reads a source by blocks, and never looks at its data.
    const matrix: FileMatrix = blocks ? { ...blocks, data: new Float64Array(0) } : await readOne(path, flags);
    showNotices(matrix.notices);
    inputs.push({ name: inputName(path), matrix });
  }
  return inputs;
}

/** An answer is written as a vector if its right-hand side was one. */
export function shapedLike({ vector }: FileMatrix, { rows, cols, data, imag }: FileMatrix): FileMatrix {
  return { rows, cols, data, imag, vector };
}
