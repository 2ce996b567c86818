import { constants } from 'node:fs';
import { access, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { readMatrix, type FileMatrix } from '@tilewise/io';
import { TilewiseError } from '@tilewise/tiles';
import { interruption } from './interrupt.js';

export interface Input {
  /** What messages call the file. */
  name: string;
  matrix: FileMatrix;
}

/** `archive.npz:name` is one array of a NumPy archive. */
async function readOne(argument: string): Promise<FileMatrix> {
  const [, path = argument, member] = /^(.*\.npz):(.+)$/i.exec(argument) ?? [];
  return readMatrix(path, { member, signal: interruption }).catch((error: unknown) => {
    if (!(error instanceof TilewiseError && error.code === 'OPTION' && member === undefined)) throw error;
    throw new TilewiseError('OPTION', `${error.message}\nWrite it as FILE.npz:MEMBER.`);
  });
}

export async function readInputs(paths: string[]): Promise<Input[]> {
  if (paths.filter((path) => path === '-').length > 1) {
    throw new TilewiseError('OPTION', 'only one matrix can come from standard input.');
  }
  const inputs: Input[] = [];
  for (const path of paths) {
    const matrix = await readOne(path);
    inputs.push({ name: path === '-' ? 'standard input' : path, matrix });
  }
  return inputs;
}

/** Refuses, before any work is done, a path for a trace or a picture that could not be written after it. */
export async function checkReportFile(path: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new TilewiseError('OPTION', `${path}: is a folder. Name a file.`);
  await access(existing ? path : dirname(path), constants.W_OK).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'its folder does not exist' : error.message;
    throw new TilewiseError('OPTION', `${path}: cannot be written: ${cause}.`);
  });
}
