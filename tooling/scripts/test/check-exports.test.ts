import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { scratch } from './scratch.js';

const script = fileURLToPath(new URL('../check-exports.js', import.meta.url));
const check = (...args) => spawnSync(process.execPath, [script, ...args], { encoding: 'utf8' });

it("finds the values that this repository's packages declare in every one of their builds", () => {
  expect(check()).toMatchObject({ status: 0, stderr: '', stdout: expect.stringMatching(/^[1-9]\d+ builds/) });
});

it('names each build that differs from its types', () => {
  const types = `declare class Square {} declare class Hidden {} interface Options {}
    export { Square, type Hidden, Options };`;
  const exports = {
    import: { types: './index.d.ts', browser: './browser.js', default: './index.js' },
    require: { types: './index.d.cts', default: './index.cjs' },
  };
  const root = scratch({
    'packages/shapes/package.json': JSON.stringify({ type: 'module', exports: { '.': exports } }),
    'packages/shapes/index.d.ts': types,
    'packages/shapes/index.d.cts': types,
    'packages/shapes/index.js': 'export class Square {}',
    'packages/shapes/browser.js': 'export {};',
    'packages/shapes/index.cjs': 'exports.Square = class {}; exports.area = 1;',
  });
  const { status, stderr } = check(root);
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([
    'packages/shapes/browser.js: Square is declared, but not exported',
    'packages/shapes/index.cjs: area is exported, but not declared',
  ]);
});
