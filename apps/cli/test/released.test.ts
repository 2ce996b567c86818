// Files as the first release wrote them. Every later release must open them whole, so they are never edited.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as t from '@tilewise/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { load, workspace } from './run.js';

const tall = t.random({ rows: 32, cols: 24 });
const { path, run, json } = workspace({ 'tall.mtx': tall, 'definite.mtx': t.minMatrix(300) });
const released = (name) => fileURLToPath(new URL(`./fixtures/released/${name}`, import.meta.url));
const contents = (name) => JSON.parse(readFileSync(released(name), 'utf8'));

afterEach(() => vi.unstubAllEnvs());

it('plans with a released profile', async () => {
  const { instructionSet } = await json('info');
  const stored = contents('profile.json');
  // Speeds are used only for their own instruction set, so a copy names this processor's.
  writeFileSync(
    path('here.json'),
    JSON.stringify({ ...stored, speeds: { [instructionSet]: stored.speeds.avx2 } }),
  );
  for (const [file, used] of [
    [released('profile.json'), instructionSet === 'avx2'],
    [path('here.json'), true],
  ]) {
    vi.stubEnv('TILEWISE_PROFILE', file);
    expect((await json('info')).profile).toEqual({ path: file, used });
    expect((await json('cholesky', 'definite.mtx', '--check')).warnings).toEqual([]);
    expect((await json('qr', 'tall.mtx', '--check')).warnings).toEqual([]);
  }
});

it('follows every elimination of a released list', async () => {
  const tree = ['--tree', released('list.json')];
  await json('qr', 'tall.mtx', '--tile', '8', ...tree, '--q', 'q.npy', '--r', 'r.npy', '--trace', 'run.json');
  expect(t.qrRatio(tall, await load(path('q.npy')), await load(path('r.npy')))).toBeLessThan(30);
  const names = JSON.parse(readFileSync(path('run.json'), 'utf8')).traceEvents.map(({ name }) => name);
  const zeroings = names.filter((name) => /^t[ts]qrt /.test(name));
  const { eliminations } = contents('list.json');
  expect(zeroings).toHaveLength(eliminations.length);
  for (const { row, pivot, col } of eliminations)
    expect(zeroings).toContainEqual(expect.stringMatching(`\\(${pivot},${col}\\).*\\(${row},${col}\\)`));
  expect((await json('simulate', 'qr', '--tiles', '4x3', ...tree)).criticalPath).toBe(44);
});

it('schedules a released graph with its weights, edges, labels and kernels', async () => {
  const { timetable } = await json('simulate', released('graph.json'), '--html', 'graph.html');
  expect(timetable).toMatchObject([
    { label: 'fetch', start: 0, end: 2 },
    { label: 'compile', start: 2, end: 7 },
    { label: 'Write the manual', start: 2, end: 5 },
  ]);
  expect(readFileSync(path('graph.html'), 'utf8')).toMatch(/\bbuild\b/);
});

it('draws every task of a released trace', async () => {
  const { status, stderr } = await run(['simulate', released('trace.json'), '--html', 'trace.html']);
  expect(status, stderr).toBe(0);
  const page = readFileSync(path('trace.html'), 'utf8').replaceAll(/&lt;|&#60;|\\u003c/g, '<');
  expect(contents('trace.json').traceEvents.filter(({ name }) => !page.includes(name))).toEqual([]);
});
