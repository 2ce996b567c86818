// In the README and docs/, a `js` block is a whole program that prints something. A fragment is marked `ts`.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { root } from '../../tooling/scripts/commands.js';
import { codeBlocks, promisedLines } from '../../tooling/consume/markdown.js';
import { run } from '../../tooling/consume/run.js';
import { pages } from './markdown.test-support.js';

const programs = [...pages]
  .filter(([page]) => /^(README|docs\/[^/]+)\.md$/.test(page) && page !== 'docs/browser.md')
  .flatMap(([page, text]) => codeBlocks(text).map((block) => ({ page, ...block })))
  .filter(({ language, source }) => language === 'js' && !source.includes('@tilewise/mpi'));

// The programs may import whatever the examples depend on.
const folder = mkdtempSync(join(tmpdir(), 'tilewise-docs-'));
symlinkSync(join(root, 'examples/node_modules'), join(folder, 'node_modules'), 'junction');
afterAll(() => rmSync(folder, { recursive: true }));

it("finds the README's example", () => {
  expect(programs.map(({ page }) => page)).toContain('README.md');
});

it.each(programs)('runs the program at line $line of $page', async ({ source }) => {
  writeFileSync(join(folder, 'program.mjs'), source);
  const printed = await run(folder, process.execPath, 'program.mjs');
  expect(printed).not.toBe('');
  for (const promised of promisedLines(source)) expect(printed.split('\n')).toContain(promised);
});
