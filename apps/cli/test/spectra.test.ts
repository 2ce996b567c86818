import { expect, it } from 'vitest';
import { load, workspace } from './run.js';

const { path, json, run } = workspace({
  'a.csv': '2,1\n1,2\n',
  'half.csv': '2,9\n1,2\n',
  'tall.csv': '0,-2\n3,0\n0,0\n',
  'complex.mtx': { rows: 2, cols: 2, data: [1, 0, 0, 1], imag: [0, 2, -2, 0] },
});
const near = (...values) => values.map((value) => expect.closeTo(value, 14));
const entries = async (name) => [...(await load(path(`${name}.npy`))).data];

it('writes eigenvalues and their vectors', async () => {
  const summary = await json(...'eigh a.csv -o w.npy --vectors x.npy --check'.split(' '));
  expect(summary).toMatchObject({ method: 'eigh', warnings: [] });
  expect(await entries('w')).toEqual(near(1, 3));
  expect(await entries('x')).toEqual(near(...[1, 1, -1, 1].map((sign) => sign * Math.SQRT1_2)));
});

it.each([
  ['eigh complex.mtx', [-1, 3]],
  ['eigh half.csv --triangle lower', [1, 3]],
  ['eigh a.csv --largest 1 --tree greedy', [3]],
  ['svd complex.mtx', [3, 1]],
  ['svd tall.csv --largest 1', [3]],
])('%s gives its values', async (line, values) => {
  const summary = await json(...line.split(' '), '--check');
  expect([summary.values.data, summary.warnings]).toEqual([near(...values), []]);
});

it('writes U and V', async () => {
  expect((await json(...'svd tall.csv --u u.npy --v v.npy'.split(' '))).values.data).toEqual(near(3, 2));
  expect([await entries('u'), await entries('v')]).toEqual([near(0, -1, 1, 0, 0, 0), near(1, 0, 0, 1)]);
});

it.each([
  ['eigh half.csv', 'not symmetric'],
  ['eigh tall.csv', 'square'],
  ['svd tall.csv --largest 3', 'at most 2'],
])('%s is refused', async (line, cause) => {
  const { status, stderr } = await run(line);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
});
