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
    'packages/io/test/a.test.ts': "import '@tilewise/linalg';",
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

it('names tests and their support under src', () => {
  const strays = ['a.test.ts', 'b.test-support.js', 'c.ts', 'fixtures/d.csv'];
  const { status, stderr } = check({
    'packages/io/package.json': '{}',
    ...Object.fromEntries(strays.map((name) => [`packages/io/src/${name}`, ''])),
    'packages/io/src/c.ts': "import { expect } from 'vitest';",
    'packages/io/src/test-ratio.ts': '',
  });
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual(
    strays.map((name) => `packages/io/src/${name}: belongs in packages/io/test`),
  );
});

it('names a cycle that only a type closes, and passes two paths to one file', () => {
  const files = {
    'apps/cli/package.json': '{}',
    'apps/cli/src/a.ts': "import './deep/b.js'; import './c.js';",
    'apps/cli/src/deep/b.ts': "export * from '../c.js';",
    'apps/cli/src/c.ts': '',
    'apps/cli/src/c.browser.ts': "import type { C } from './c.js';",
  };
  expect(check(files)).toMatchObject({ status: 0, stderr: '' });
  expect(check({ ...files, 'apps/cli/src/c.ts': "import type { A } from './a.js';" })).toMatchObject({
    status: 1,
    stderr: 'apps/cli: import cycle: a.ts -> deep/b.ts -> c.ts -> a.ts\n',
  });
});
