/** Keeps an output from destroying an input, by whatever name or link either is reached. */
import { fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { TilewiseError } from '@tilewise/tiles';

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** The same text for all the names of one regular file, and undefined for anything else. `-` is standard input. */
function inode(path: string): string | undefined {
  const stats = attempt(() =>
    path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true }),
  );
  if (!stats?.isFile()) return undefined;
  // Some network drives number every file 0.
  return stats.ino === 0n ? attempt(() => realpathSync(path)) : `${stats.dev}:${stats.ino}`;
}

/** The same text for all the names of an output, which need not exist yet. */
export function identity(path: string): string {
  if (path === '-') return path;
  return inode(path) ?? attempt(() => join(realpathSync(dirname(path)), basename(path))) ?? resolve(path);
}

/** Refuses any of `outputs` that is one of `inputs`. `what` is what the message calls those. */
export function protect(inputs: (string | undefined)[], what: string, outputs: (string | undefined)[]): void {
  for (const input of inputs) {
    const file = input === undefined ? undefined : inode(input);
    const output = outputs.find((path) => path !== undefined && identity(path) === file);
    if (output === undefined) continue;
    const alias = output === input ? '' : ` (${input === '-' ? 'standard input' : input})`;
    throw new TilewiseError(
      'OPTION',
      `${output}: is ${what}${alias}, and would be overwritten. Name another file.`,
    );
  }
}
