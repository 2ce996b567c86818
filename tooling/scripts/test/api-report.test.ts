import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratch } from './scratch.js';

const script = fileURLToPath(new URL('../api-report.js', import.meta.url));
const types = (size) => `interface Options { size: ${size} }
declare function area(options: Options): number;
export { area };`;

it('notices a change to a type that an export only mentions', () => {
  const root = scratch({
    'packages/shapes/package.json':
      '{ "name": "shapes", "exports": { ".": { "types": "./dist/index.d.ts" } } }',
    'packages/shapes/dist/index.d.ts': types('number'),
  });
  const report = (...flags) => spawnSync(process.execPath, [script, ...flags, root], { encoding: 'utf8' });
  report();
  expect(readFileSync(join(root, 'api/shapes.md'), 'utf8')).toContain('export declare function area');
  expect(report('--check').status).toBe(0);
  writeFileSync(join(root, 'packages/shapes/dist/index.d.ts'), types('string'));
  expect(report('--check')).toMatchObject({ status: 1, stderr: expect.stringContaining('api/shapes.md') });
});
