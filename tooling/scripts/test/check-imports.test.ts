import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratch } from './scratch.js';

const script = fileURLToPath(new URL('../check-imports.js', import.meta.url));

function check(files) {
  return spawnSync(process.execPath, [script, scratch(files)], { encoding: 'utf8' });
}

it('passes allowed imports, and ignores tests and comments', () => {
  const result = check({
    'packages/io/package.json': '{ "dependencies": { "@tilewise/tiles": "*", "yauzl": "*" } }',
    'packages/io/src/a.ts': "import '@tilewise/tiles'; import './b.js'; // import '@tilewise/dag';",
    'packages/io/src/a.test.ts': "import '@tilewise/linalg';",
  });
  expect(result).toMatchObject({ status: 0, stderr: '' });
});

it('names every kind of violation', () => {
  const { status, stderr } = check({
    'packages/dag/package.json': '{ "dependencies": { "@tilewise/kernels": "*" } }',
    'packages/dag/src/a.ts': "export type { X } from '@tilewise/tiles';",
    'packages/dag/src/deep/b.ts': "await import('../../../io/src/index.js');",
    'packages/stray/package.json': '{}',
    'apps/cli/package.json': '{}',
    'apps/cli/src/main.ts': "import { random } from '@tilewise/testing';",
  });
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([
    'packages/dag/package.json: may not depend on @tilewise/kernels',
    'packages/dag/src/a.ts: may not import @tilewise/tiles',
    'packages/dag/src/deep/b.ts: may not import ../../../io/src/index.js',
    expect.stringContaining('packages/stray: has no row'),
    'apps/cli/src/main.ts: may not import @tilewise/testing',
  ]);
});
