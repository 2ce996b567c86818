import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** What an example prints. Throws if it fails. */
export function outputOf(name, ...args) {
  const script = fileURLToPath(new URL(`../${name}`, import.meta.url));
  return execFileSync(process.execPath, [script, ...args], {
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: 100_000,
  });
}

/** The groups of the first match, as numbers. */
export const numbersIn = (output, pattern) => pattern.exec(output).slice(1).map(Number);
