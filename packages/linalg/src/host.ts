// The only file of this package that needs Node.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where `tilewise tune` saves its profile, and calls look for it. */
export function profilePath(): string | undefined {
  const { TILEWISE_PROFILE, XDG_CONFIG_HOME, APPDATA } = process.env;
  if (TILEWISE_PROFILE !== undefined) return TILEWISE_PROFILE || undefined;
  try {
    return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), '.config'), 'tilewise', 'profile.json');
  } catch {
    // Some containers have no home folder.
    return undefined;
  }
}

/** Gives nothing if there is no such file. */
export function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ERR_ACCESS_DENIED'].includes((error as NodeJS.ErrnoException).code ?? ''))
      return undefined;
    throw error;
  }
}
