import * as t from '@tilewise/testing';
import { expect, it } from 'vitest';
import { load, workspace } from './run.js';

const a = t.random({ rows: 37, cols: 14, complex: true });
const b = t.random({ rows: 14, cols: 9, seed: 2 });
const { path, json } = workspace({ 'a.mtx': a, 'b.mtx': b });

it.each([
  [[], 'classical'],
  [['--strassen', '2', '--layout', 'shared'], 'strassen'],
])('multiply %j writes the product', async (flags, method) => {
  const summary = await json('multiply', 'a.mtx', 'b.mtx', '-o', 'c.npy', '--check', ...flags);
  expect(summary.method).toBe(method);
  expect(summary.testRatio).toBeLessThan(30);
  expect(t.maxDifference(await load(path('c.npy')), t.product(a, b))).toBeLessThan(1e-13);
});

it('simulates Strassen-Winograd with either buffers', async () => {
  const flags = 'simulate strassen --tiles 16 --levels 3 --weights unit'.split(' ');
  expect(await json(...flags)).toMatchObject({ tasks: 8324, criticalPath: 361 });
  expect(await json(...flags, '--layout', 'private')).toMatchObject({ tasks: 8324, criticalPath: 17 });
});
