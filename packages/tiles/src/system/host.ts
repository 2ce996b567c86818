// Asks the host without importing anything of Node's, so that one build serves Node, Deno and browsers.
import type * as fs from 'node:fs';
import type * as os from 'node:os';

interface Host {
  process?: Partial<Pick<NodeJS.Process, 'env' | 'platform' | 'memoryUsage' | 'getBuiltinModule'>>;
  Deno?: { permissions?: { querySync?(permission: object): { state: string } } };
}

const host = globalThis as Host;

/** What `ask` gives, or nothing if it fails. Deno would prompt for a permission, so there it must be granted already. */
function quietly<T>(permission: object, ask: () => T): T | undefined {
  try {
    const state = host.Deno?.permissions?.querySync?.(permission).state ?? 'granted';
    return state === 'granted' ? ask() : undefined;
  } catch {
    return undefined;
  }
}

function builtIn<Module>(name: string): Module | undefined {
  return host.process?.getBuiltinModule?.(name) as Module | undefined;
}

/** The value of an environment variable. One that may not be read counts as not set. */
export function environmentVariable(name: string): string | undefined {
  return quietly({ name: 'env', variable: name }, () => host.process?.env?.[name]);
}

/** The text of a file under Linux's /proc or /sys, or '' if there is none to read. */
export function readSystemFile(path: string): string {
  if (host.process?.platform !== 'linux') return '';
  return (
    quietly({ name: 'read', path }, () => builtIn<typeof fs>('node:fs')?.readFileSync(path, 'utf8')) ?? ''
  );
}

/** The memory that this process occupies, in bytes. */
export function residentMemory(): number {
  return host.process?.memoryUsage?.rss?.() ?? 0;
}

/** The memory that the machine has, in bytes, or Infinity. */
export function installedMemory(): number {
  const permission = { name: 'sys', kind: 'systemMemoryInfo' };
  return quietly(permission, () => builtIn<typeof os>('node:os')?.totalmem()) || Infinity;
}
