import { readFile } from 'node:fs/promises';
import type { QrOptions } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import type { ComputingFlags } from './flags.js';

async function readList(path: string): Promise<object> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'there is no such file' : error.message;
    throw new TilewiseError('OPTION', `${path}: cannot be read: ${cause}.`);
  });
  let list: unknown;
  try {
    // Windows PowerShell redirects to UTF-16. The decoder drops a byte-order mark.
    list = JSON.parse(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes));
  } catch (error) {
    throw new TilewiseError('FORMAT', `${path}: not JSON: ${(error as Error).message}`);
  }
  if (typeof list === 'object' && list !== null) return list;
  throw new TilewiseError('FORMAT', `${path}: an elimination list must be a JSON object.`);
}

/** `--tree` is a file if it looks like a path, and otherwise a name. The library checks either. */
export async function treeOptions({ tree, kernels, domain, tileRows }: ComputingFlags): Promise<QrOptions> {
  const given = tree !== undefined && /\.json$|[/\\]/i.test(tree) ? await readList(tree) : tree;
  return { tree: given as QrOptions['tree'], kernels, domain, tileRows };
}
