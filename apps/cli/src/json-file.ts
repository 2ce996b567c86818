import { readFile } from 'node:fs/promises';
import { TilewiseError } from '@tilewise/tiles';
import { printable } from './format.js';

const CAUSES: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' };

/** Windows PowerShell redirects to UTF-16. JSON starts in ASCII, so a zero byte gives that away without a mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

export async function readJson(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new TilewiseError(
      'OPTION',
      `${path}: cannot be read: ${CAUSES[error.code ?? ''] ?? error.message}.`,
    );
  });
  try {
    // The decoder drops a byte-order mark.
    return JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch (error) {
    const cause =
      error instanceof TypeError ? 'its text is not Unicode. Save it as UTF-8.' : (error as Error).message;
    throw new TilewiseError('FORMAT', `${path}: not JSON: ${printable(cause)}`);
  }
}
