import { readFileSync, writeFileSync } from 'node:fs';
import { inverse } from '@tilewise/linalg';
import * as t from '@tilewise/testing';
import { expect, it } from 'vitest';
import { load, matrixMarket, workspace } from './run.js';

const a = t.positiveDefinite({ order: 50, condition: 1e4, complex: true });
const b = t.random({ rows: 50, cols: 3 });
const { path, run, json } = workspace({
  'a.mtx': a,
  'b.mtx': b,
  'poor.mtx': t.positiveDefinite({ order: 16, condition: 4e14 }),
  'min.mtx': t.minMatrix(3),
  // prettier-ignore
  'half.mtx': t.fromRows([[4, 2], [99, 2]]),
});

it('prints a small result whole', async () => {
  const { stdout, stderr, status } = await run('inverse min.mtx --check');
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  expect(stdout).toContain('X, 3 x 3:\n   2  -1   0\n  -1   2  -1\n   0  -1   1\n');
  expect(stdout).toMatch(/test ratio +0 /);
});

it('prints a large result in outline', async () => {
  const { stdout } = await run('cholesky a.mtx');
  expect(stdout).toContain('L, 50 x 50 complex, in outline:');
  expect(stdout.split('\n').filter((line) => line.includes('...'))).toHaveLength(7);
});

it('writes the factor, a trace and one JSON object', async () => {
  const flags = '--threads 2 --tile 16 --backend wasm --check --explain --trace trace.json -o l.mtx.gz';
  const summary = await json('cholesky', 'a.mtx', ...flags.split(' '));
  expect(summary).toMatchObject({ rows: 50, cols: 50, backend: 'wasm', threads: 2, tile: 16, warnings: [] });
  expect(summary.logDeterminant).toBeCloseTo(-25 * Math.log(1e4), 8);
  expect(summary.testRatio).toBeLessThan(30);
  for (const value of [summary.seconds, summary.gflops, summary.explanation.length])
    expect(value).toBeGreaterThan(0);
  expect(t.choleskyRatio(a, await load(path('l.mtx.gz')))).toBeLessThan(30);
  const { traceEvents } = JSON.parse(readFileSync(path('trace.json'), 'utf8'));
  expect(traceEvents.filter(({ name }) => /^potrf/i.test(name))).toHaveLength(4);
});

it('solves for several right-hand sides', async () => {
  expect((await json('solve', 'a.mtx', 'b.mtx', '-o', 'x.npy', '--check')).testRatio).toBeLessThan(30);
  expect(t.solveRatio(a, await load(path('x.npy')), b)).toBeLessThan(30);
});

it.each([
  [
    '--placement in-place --variant 2 --loops ddd --no-pipeline',
    { placement: 'in-place', variant: 2, loops: 'DDD', pipelined: false },
  ],
  ['--placement out-of-place --max-workspace 4K', { placement: 'out-of-place', maxWorkspace: 4096 }],
])('runs the same tasks for %s as the library does', async (flags, options) => {
  await json(...`inverse a.mtx --tile 8 --threads 1 --trace tasks.json -o inverse.npy ${flags}`.split(' '));
  let expected;
  await inverse(a, {
    ...options,
    tile: 8,
    threads: 1,
    trace: true,
    onReport: ({ trace }) => (expected = trace),
  });
  const names = ({ traceEvents }) => traceEvents.map(({ name }) => name);
  expect(names(JSON.parse(readFileSync(path('tasks.json'), 'utf8')))).toEqual(names(expected));
  expect(t.inverseRatio(a, await load(path('inverse.npy')))).toBeLessThan(30);
});

it('puts a warning on standard error, once, and in the JSON', async () => {
  const { stdout, stderr, status } = await run('inverse poor.mtx --json');
  const { warnings } = JSON.parse(stdout);
  expect(warnings).toEqual([expect.stringContaining('nearly singular')]);
  expect({ stderr, status }).toEqual({ stderr: `warning: ${warnings[0]}\n`, status: 0 });
});

it('reads one triangle, and puts a small result in the JSON', async () => {
  const { l } = await json('cholesky', 'half.mtx', '--triangle', 'upper');
  expect(l).toEqual({ rows: 2, cols: 2, data: [2, 0, 1, 1] });
});

it('works in a pipe, with only the matrix on standard output', async () => {
  const { stdout, stderr } = await run('inverse - -o -', matrixMarket(a));
  writeFileSync(path('piped.mtx'), stdout);
  expect(t.inverseRatio(a, await load(path('piped.mtx')))).toBeLessThan(30);
  expect(stderr).toContain('GFLOP/s');
});

it('says which back end the commands use, and why', async () => {
  const [{ backend, instructionSet }, { reason }, { stdout }] = await Promise.all([
    json('cholesky', 'a.mtx'),
    json('info'),
    run('info'),
  ]);
  expect(stdout).toContain(`${backend} (${instructionSet})`);
  expect(stdout).toContain(reason);
});
