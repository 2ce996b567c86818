// The README's way to install, and then its example and the guide's programs.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/commands.js';
import { codeBlocks, promisedLines } from './markdown.js';
import { run } from './run.js';

const VENDOR = new URL('../scripts/vendor.js', import.meta.url);

/** Starts from an empty folder. It leaves out the build that install.js begins with, since tests may be using the last. */
export async function checkGuide(project, manager) {
  mkdirSync(project);
  const install = `import { installInto } from '${VENDOR}'; installInto(process.cwd(), { pnpm: ${manager === 'pnpm'} });`;
  await run(project, process.execPath, '--input-type=module', '--eval', install);

  for (const page of ['README.md', 'docs/guide.md']) {
    const programs = codeBlocks(readFileSync(join(root, page), 'utf8')).filter(
      ({ language }) => language === 'js',
    );
    assert(programs.length > 0, `${page} has no program`);
    for (const { source } of programs) {
      writeFileSync(join(project, 'task.mjs'), source);
      const printed = await run(project, process.execPath, 'task.mjs');
      assert.deepEqual(printed.trimEnd().split('\n'), promisedLines(source));
    }
  }
  const { backend } = JSON.parse(await run(project, 'npx', '--no', '--', 'tilewise', 'info', '--json'));
  assert.equal(backend, 'native');
}
