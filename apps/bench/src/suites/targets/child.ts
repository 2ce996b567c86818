import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Case, Comparison } from '../../compare.js';

export interface Request {
  which: Case;
  repetitions: number;
  peers: string[];
}

export interface Reply {
  comparison: Comparison;
  /** By peer. */
  kernelSets: Record<string, string>;
}

/** Runs a script, whose path starts from the built bench, with more environment variables. Gives what it prints. */
export async function runScript(path: string, args: string[], env: Record<string, string>): Promise<string> {
  const script = fileURLToPath(new URL(path, import.meta.url));
  const options = { env: { ...process.env, ...env } };
  return (await promisify(execFile)(process.execPath, [script, ...args], options)).stdout;
}

export async function compareInChild(request: Request, env: Record<string, string>): Promise<Reply> {
  return JSON.parse(await runScript('compare-once.js', [JSON.stringify(request)], env)) as Reply;
}
