import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from './run.js';

const NAME = 'x\u009b31m\u202e';
const FILES = {
  'a.csv': '4,1\n1,3\n',
  'own.csv': '2,0\n0,4\n',
  'table.csv': `${NAME},y\n1,2\n2,3\n4,9\n`,
  'lower.csv': ',a,b\na,4,\nb,2,10\n',
  'b.csv': '6\n12\n',
  'two.txt': '# name: A\n# type: scalar\n2\n\n# name: B\n# type: scalar\n4\n',
  'tree.json': '{}',
};
const { path, run } = workspace(FILES);
symlinkSync(path('table.csv'), path('soft.csv'));
linkSync(path('a.csv'), path('hard.json'));

it('picks a variable with FILE:NAME, and says so', async () => {
  expect((await run('inverse two.txt')).stderr).toMatch(/"A", "B".\nWrite it as FILE:MEMBER/);
  expect((await run('convert two.txt:B -')).stdout).toMatch(/\n1 1\n4\n$/);
});

it('solves with half a matrix, and reads its own --json', async () => {
  const { stdout } = await run('solve lower.csv b.csv --triangle lower --check --json');
  expect(JSON.parse(stdout).testRatio).toBeLessThan(30);
  expect((await run('convert - -', stdout)).stdout).toMatch(/\n2 1\n1\n1\n$/);
});

it.each([
  'lstsq table.csv --target y',
  'lstsq table.csv --target z',
  'inverse table.csv',
  `inverse --${NAME}`,
])('escapes control characters in %j', async (command) => {
  const { stdout, stderr } = await run(command);
  expect(stdout + stderr).not.toMatch(/[\u009b\u202e]/);
});

it('escapes them in JSON without changing the names', async () => {
  const { stdout } = await run('lstsq table.csv --target y --json');
  expect(stdout).toContain('x\\u009b31m\\u202e');
  expect(JSON.stringify(JSON.parse(stdout))).toContain(NAME);
});

it.each([
  ['lstsq table.csv --target y -o ./table.csv', 'table.csv'],
  ['lstsq table.csv --target y -o soft.csv', 'table.csv'],
  ['inverse a.csv --trace hard.json', 'a.csv'],
  ['qr a.csv --tree tree.json --trace tree.json', 'tree.json'],
  ['inverse two.txt:A -o two.txt', 'two.txt'],
  ['convert two.txt:A two.txt', 'two.txt'],
])('refuses %s', async (command, file) => {
  const { status, stderr } = await run(command);
  expect([status, stderr]).toEqual([2, expect.stringContaining('would be overwritten')]);
  expect(readFileSync(path(file), 'utf8')).toBe(FILES[file]);
});

it('lets an inverse replace its matrix', async () => {
  expect((await run('inverse own.csv -o own.csv')).status).toBe(0);
  expect(parseFloat(readFileSync(path('own.csv'), 'utf8'))).toBeCloseTo(0.5, 14);
});
