import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { EXPERIMENTS } from './experiments.js';

type Experiments = typeof EXPERIMENTS;

/** Runs an experiment in a new process, under `launcher` if there is one. */
export function inChild<Name extends keyof Experiments>(
  name: Name,
  request: Parameters<Experiments[Name]>[0],
  launcher: string[] = [],
): Awaited<ReturnType<Experiments[Name]>> {
  const script = fileURLToPath(new URL('experiment-once.js', import.meta.url));
  const [command, ...args] = [
    ...launcher,
    process.execPath,
    '--expose-gc',
    script,
    name,
    JSON.stringify(request),
  ];
  const child = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
  if (child.status === 0) return JSON.parse(child.stdout);
  const cause = child.error?.message ?? (child.stderr.trim() || `it was ended by ${child.signal}`);
  throw new Error(`The run at n = ${request.n} failed: ${cause}`);
}
