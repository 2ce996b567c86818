import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

// For a script that npm did not start, on a machine without pnpm.
process.env.PATH += `${delimiter}${join(root, 'node_modules/.bin')}`;

/**
 * Runs a command, by default in the checkout, and throws if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').ExecFileSyncOptions} [options]
 * @returns {string | Buffer}
 */
export function run(command, args, options) {
  // On Windows npm and pnpm are batch files, which only a shell can start.
  const shell = process.platform === 'win32';
  const words = shell ? args.map((word) => `"${word}"`) : args;
  return execFileSync(command, words, { cwd: root, stdio: 'inherit', shell, ...options });
}

/**
 * Runs a command and returns what it printed.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').ExecFileSyncOptions} [options]
 * @returns {string}
 */
export function output(command, args, options) {
  return run(command, args, { stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8', ...options }).trim();
}
