import { readFileSync } from 'node:fs';
import { qr } from '@tilewise/linalg';
import * as t from '@tilewise/testing';
import { expect, it } from 'vitest';
import { load, workspace } from './run.js';

const a = t.random({ rows: 37, cols: 14, complex: true });
const b = t.random({ rows: 37, cols: 2, seed: 2 });
const list = t.randomEliminations({ rows: 5, cols: 2, seed: 4 });
const { path, run, json } = workspace({
  'a.mtx': a,
  'b.mtx': b,
  'list.json': `\ufeff${JSON.stringify(list)}`,
  'short.json': JSON.stringify({ ...list, eliminations: list.eliminations.slice(0, -1) }),
  'broken.json': '{',
  'general.csv': '0,2\n4,0\n',
  'singular.csv': '1;2\n2;4\n',
  // The determinant is −1 and the condition number 4e12.
  'poor.csv': '1000000,999999\n999999,999998\n',
  'two.txt': '2\n4\n',
  'german.csv': 'exported today\na;b\n1,5;2\n3;-4,25\n',
});

it.each([
  ['--tree list.json', { tree: list }],
  ['--tree plasma:2 --kernels ts', { tree: 'plasma:2', kernels: 'ts' }],
  ['--tree binary --domain 2 --tile-rows 11', { tree: 'binary', domain: 2, tileRows: 11 }],
])('qr %s gives the factors that the library does', async (flags, options) => {
  const summary = await json(...`qr a.mtx --tile 8 --q q.npy --r r.csv --check ${flags}`.split(' '));
  const [q, r] = [await load(path('q.npy')), await load(path('r.csv'))];
  expect(Math.max(summary.testRatio, t.qrRatio(a, q, r), t.orthogonalityRatio(q))).toBeLessThan(30);
  expect(t.maxDifference(q, await (await qr(a, { ...options, tile: 8 })).q())).toBe(0);
});

it('gives a square Q, and an R that it can multiply, with --full', async () => {
  await json(...'qr a.mtx --full --q full-q.npy --r full-r.npy'.split(' '));
  const [q, r] = [await load(path('full-q.npy')), await load(path('full-r.npy'))];
  expect(q.cols).toBe(37);
  expect(t.maxDifference(t.product(q, r), a)).toBeLessThan(1e-13);
});

it('fits matrices', async () => {
  const summary = await json(...'lstsq a.mtx b.mtx --refine --check -o x.npy'.split(' '));
  expect(summary).toMatchObject({ rows: 37, cols: 14, rank: 14, method: 'qr', warnings: [] });
  expect(Math.max(summary.testRatio, t.leastSquaresRatio(a, await load(path('x.npy')), b))).toBeLessThan(30);
});

it('says that it solved by QR, and with which tree', async () => {
  const { stdout } = await run('solve general.csv two.txt --tree flat');
  expect(stdout).toMatch(/X, 2 x 1:\n +1\n +1\n[^]*method +qr, tree flat\n/);
});

it.each([
  ['inverse poor.csv', [-999998, 999999, 999999, -1000000]],
  ['solve poor.csv two.txt', [2000000, -2000002]],
])('%s is exact with --refine', async (command, exact) => {
  const { x } = await json(...command.split(' '), '--refine');
  expect(t.maxDifference(Float64Array.from(x.data), Float64Array.from(exact))).toBeLessThan(1e-9);
});

it('converts, reading text as it is told to and saying what it left out', async () => {
  const result = await run('convert german.csv plain.csv --skip 1 --delimiter ; --decimal , --header');
  expect(result).toEqual({
    status: 0,
    stdout: '',
    stderr: expect.stringMatching(/^notice: german\.csv: .*header/),
  });
  expect(readFileSync(path('plain.csv'), 'utf8')).toBe('1.5,2\n3,-4.25\n');
  expect((await json('qr', 'general.csv', '--header')).rows).toBe(1);
});

it.each([
  ['inverse singular.csv', 1, /^singular\.csv: singular[^]*lstsq/],
  ['qr a.mtx --tree oak', 2, /oak[^]*greedy|greedy[^]*oak/],
  ['qr a.mtx --tree absent.json', 2, /^absent\.json: /],
  ['qr a.mtx --tree broken.json', 2, /^broken\.json: not JSON/],
  ['qr a.mtx --tree short.json --tile 8', 2, /each tile once/],
  ['qr a.mtx --tree list.json --tile 4', 2, /10 x 4/],
  ['qr a.mtx --q same.npy --r ./same.npy', 2, /same file/],
  ['qr general.csv --delimiter 5', 2, /^The delimiter.*\n$/],
  ['lstsq a.mtx', 2, /--target/],
  ['lstsq a.mtx b.mtx --no-intercept', 2, /one table/],
  ['inverse general.csv --refine --variant 1', 2, /--refine.*--variant/],
])('%s exits with %i and a plain message', async (command, status, message) => {
  expect(await run(command)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});
