import { format } from 'node:util';
import { printable } from './format.js';

/** As `printable`, but keeps the line feeds. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/**
 * Escapes all that is printed through `console`, which is everything but the matrices written to `-`.
 * JSON stays valid, and means the same: it can have such characters only inside strings.
 */
export function escapeConsole(): void {
  for (const method of ['log', 'error'] as const) {
    const print = console[method];
    console[method] = (...values: unknown[]): void => print(printableLines(format(...values)));
  }
}
