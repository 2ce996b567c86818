import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { readMatrix } from '@tilewise/io';
import { adjoint } from '@tilewise/testing';
import { afterAll, expect } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

/** A row-major matrix as the text of a Matrix Market file. */
export function matrixMarket({ rows, cols, data, imag }) {
  const lines = [`%%MatrixMarket matrix array ${imag ? 'complex' : 'real'} general`, `${rows} ${cols}`];
  for (let j = 0; j < cols; j++) {
    for (let k = j; k < rows * cols; k += cols) lines.push(imag ? `${data[k]} ${imag[k]}` : `${data[k]}`);
  }
  return `${lines.join('\n')}\n`;
}

/** The matrix in a file, row-major whichever way the file holds it. */
export async function load(file) {
  const { rows, cols, data, imag, order } = await readMatrix(file);
  const byRows = (plane) =>
    plane && order === 'column' ? adjoint({ rows: cols, cols: rows, data: plane }).data : plane;
  return { rows, cols, data: byRows(data), imag: byRows(imag) };
}

/** A folder that holds the given matrices or texts, and ways to run the built program in it. */
export function workspace(matrices = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tilewise-cli-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  for (const [name, a] of Object.entries(matrices))
    writeFileSync(path(name), typeof a === 'string' ? a : matrixMarket(a));

  const start = (args) => spawn(process.execPath, [main, ...args], { cwd: folder, timeout: 100_000 });
  async function run(command, input = '') {
    const child = start(Array.isArray(command) ? command : command.split(' '));
    child.stdin.end(input || undefined);
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    return { stdout, stderr, status };
  }
  async function json(...args) {
    const { stdout, stderr, status } = await run([...args, '--json']);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }
  return { path, start, run, json };
}
