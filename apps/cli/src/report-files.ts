/** Outputs that are not matrices: traces, pages, drawings and integer programs. */
import { constants } from 'node:fs';
import { access, realpath, stat, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { TilewiseError } from '@tilewise/tiles';
import { identity } from './same-file.js';

function unwritable(path: string, error: NodeJS.ErrnoException): TilewiseError {
  const cause = ['ENOENT', 'ENOTDIR'].includes(error.code ?? '')
    ? 'its folder does not exist'
    : error.message;
  return new TilewiseError('OPTION', `${path}: cannot be written: ${cause}.`);
}

const trueName = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));

async function checkReportFile(path: string): Promise<void> {
  if (path === '' || path === '-') throw new TilewiseError('OPTION', `'${path}' names no file. Name a file.`);
  const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw unwritable(path, error);
  });
  if (existing?.isDirectory() || /[/\\]$/.test(path)) {
    throw new TilewiseError('OPTION', `${path}: is a folder. Name a file.`);
  }
  try {
    if (existing) await access(path, constants.W_OK);
    if (!existing || existing.isFile()) await access(dirname(await trueName(path)), constants.W_OK);
  } catch (error) {
    throw unwritable(path, error as Error);
  }
}

/** Refuses, before any work is done, paths that could not be written after it, or that are among `others`. */
export async function checkReportFiles(paths: (string | undefined)[], others: string[]): Promise<void> {
  const taken = new Set(others.map(identity));
  for (const path of paths) {
    if (path === undefined) continue;
    await checkReportFile(path);
    const name = identity(path);
    if (taken.has(name))
      throw new TilewiseError('OPTION', `${path}: is named twice, and would be overwritten.`);
    taken.add(name);
  }
}

/** Replaces a file whole or not at all. A pipe or a device cannot be replaced, and is written to. */
export async function writeReport(path: string, text: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  try {
    if (existing && !existing.isFile()) await writeFile(path, text);
    else await (await import('write-file-atomic')).default(path, text);
  } catch (error) {
    throw unwritable(path, error as Error);
  }
}
