import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';

const require = createRequire(import.meta.url);
const esbuild = createRequire(require.resolve('tsup'))('esbuild');
const folder = mkdtempSync(join(tmpdir(), 'tilewise-scripts-'));
afterAll(() => rmSync(folder, { recursive: true }));

const built = (name) => new URL(`../dist/${name}`, import.meta.url);
const quoted = (name) => JSON.stringify(fileURLToPath(built(name)));

// The factor of min(i, j) is all ones, so its entries add up to n(n + 1)/2.
const BODY = `
  const a = Array.from({ length: 600 }, (_, i) => Array.from({ length: 600 }, (_, j) => Math.min(i, j) + 1));
  cholesky(a, { threads: 2, tile: 96 })
    .then((factor) => factor.lower())
    .then((l) => console.log(String(l.data.reduce((sum, value) => sum + value))));`;

function expectAnswerAndExit(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 30_000 });
  expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: '180300\n' });
}

const importing = `import { cholesky } from ${JSON.stringify(built('index.js'))};${BODY}`;

it.each([
  ['script.mjs', importing],
  ['script.cjs', `const { cholesky } = require(${quoted('index.cjs')});${BODY}`],
])('%s closes nothing and exits by itself', (name, source) => {
  writeFileSync(join(folder, name), source);
  expectAnswerAndExit(join(folder, name));
});

it('works from the command line of Node, whose flags the threads inherit', () => {
  expectAnswerAndExit('--input-type=module', '--eval', importing);
});

it.each([
  ['esm', 'bundle.mjs'],
  ['cjs', 'bundle.cjs'],
])('gives the right answer when esbuild bundles it into one %s file', async (format, name) => {
  const contents = `import { cholesky } from ${quoted('index.js')};${BODY}`;
  const outfile = join(folder, name);
  const stdin = { contents, resolveDir: folder };
  await esbuild.build({ stdin, outfile, format, bundle: true, platform: 'node', logLevel: 'silent' });
  expectAnswerAndExit(outfile);
});
