// The only file of this package that needs Node.
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import { environmentVariable } from '@tilewise/tiles';

/** A test's fake timers stop the global `performance`, and leave this one running. */
export const clock: { now(): number } = performance;

/** Where `tilewise tune` saves its profile, and calls look for it. */
export function profilePath(): string | undefined {
  const named = environmentVariable('TILEWISE_PROFILE');
  if (named !== undefined) return named || undefined;
  const settings = environmentVariable('XDG_CONFIG_HOME') || environmentVariable('APPDATA');
  try {
    return join(settings || join(homedir(), '.config'), 'tilewise', 'profile.json');
  } catch {
    // Some containers have no home folder, and Deno may not say where it is.
    return undefined;
  }
}

/** Gives nothing if there is no such file, or if Node's or Deno's permissions hide it. */
export function readText(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code = '', name } = error as NodeJS.ErrnoException;
    if (['ENOENT', 'ENOTDIR', 'ERR_ACCESS_DENIED'].includes(code) || name === 'NotCapable') return undefined;
    throw error;
  }
}
