// The only file of this package that needs Node.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { environmentVariable } from '@tilewise/tiles';
import type { Addon } from './backend.js';

export const namedInstructionSet = (): string | undefined => environmentVariable('TILEWISE_ISA');

/** Loads the binary, or throws the reason why not. */
export function loadAddon(): Addon {
  const platform = `${process.platform}-${process.arch}`;
  const given = environmentVariable('TILEWISE_NATIVE');
  const named = given && resolve(given);
  if (named && !existsSync(named)) throw new Error(`there is no binary at ${named}`);
  if (named) return createRequire(named)(named) as Addon;
  if (!import.meta.url) throw new Error('the package was bundled without its binary');
  // This file is two folders deep as source, and one as built.
  const root = new URL(import.meta.url.endsWith('.ts') ? '../../' : '../', import.meta.url);
  const folder = new URL(`prebuilds/${platform}/`, root);
  const binary = fileURLToPath(new URL('tilewise.node', folder));
  if (existsSync(binary)) return createRequire(import.meta.url)(binary) as Addon;
  const excuse = new URL('problem.txt', folder);
  throw new Error(existsSync(excuse) ? readFileSync(excuse, 'utf8') : `there is no binary at ${binary}`);
}
