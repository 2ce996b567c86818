import { expect, it } from 'vitest';
import { load, workspace } from './run.js';

const { path, json, run } = workspace({
  'a.csv': '1,2\n4,4\n',
  'b.csv': '5\n12\n',
  'wide.csv': '1,2,3\n4,4,8\n',
  'ragged.csv': '2,1,0,1,5\n1,3,1,0,2\n0,1,4,1,1\n',
  'singular.csv': '1,2\n2,4\n',
  'complex.mtx': { rows: 1, cols: 1, data: [0], imag: [2] },
});

it('writes the factors that are found by hand, and gives the determinant', async () => {
  const summary = await json(...'lu a.csv --l l.npy --u u.npy --p p.npy --check'.split(' '));
  expect(summary).toMatchObject({ method: 'lu', sign: -1, testRatio: 0, warnings: [] });
  expect(summary.logAbsDeterminant).toBeCloseTo(Math.log(4), 14);
  const entries = async (name) => [...(await load(path(`${name}.npy`))).data];
  expect(await Promise.all(['l', 'u', 'p'].map(entries))).toEqual([
    [1, 0, 0.25, 1],
    [4, 4, 0, 1],
    [1, 0],
  ]);
});

it('factors singular, complex and wide matrices', async () => {
  expect(await json('lu', 'singular.csv')).toMatchObject({ sign: 0, logAbsDeterminant: null });
  expect((await json('lu', 'complex.mtx')).sign).toEqual({ re: 0, im: 1 });
  const wide = await json('lu', 'wide.csv');
  expect([wide.u.data, wide.sign]).toEqual([[4, 4, 8, 0, 1, 1], undefined]);
});

it('factors a wide matrix whose last tile row is short', async () => {
  expect((await json('lu', 'ragged.csv', '--tile', '2', '--check')).testRatio).toBeLessThan(30);
});

it.each([
  ['solve a.csv b.csv', 'lu'],
  ['solve a.csv b.csv --tree flat', 'qr'],
  ['solve a.csv b.csv --method qr', 'qr'],
  ['inverse a.csv', 'lu'],
  ['inverse a.csv --method qr --refine', 'qr'],
])('%s goes by %s', async (line, method) => {
  expect(await json(...line.split(' '))).toMatchObject({ method, warnings: [] });
});

it('does not fall back from a method that was named', async () => {
  expect(await run('inverse singular.csv --method cholesky')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('not positive definite'),
  });
});

it('simulates LU with the flops of the textbook', async () => {
  // m·n² − n³/3, in units of a third.
  expect((await json('simulate', 'lu', '--tiles', '7x4')).work).toBe(3 * 7 * 16 - 64);
  const { kernelSeconds } = await json(...'simulate lu --tiles 3 --weights measured --tile 24'.split(' '));
  expect(Math.min(kernelSeconds.getrf, kernelSeconds.swap)).toBeGreaterThan(0);
});
