import { GraphBuilder, rename } from '@tilewise/dag';
import { createTiles, fromTiles } from '@tilewise/tiles';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { run, runSync } from '../src/index.js';
import * as functions from './kernels.js';

const kernels = new URL('./kernels.js', import.meta.url);

/** A graph on a row of `count` 1 x 1 tiles. Each step is [kernel, reads, target, args]. */
function setUp(count, steps) {
  const builder = new GraphBuilder();
  const grid = builder.grid('X', 1, count);
  for (const [kernel, reads, target, args] of steps) {
    builder.add(kernel, { reads: reads.map((k) => grid.at(0, k)), updates: grid.at(0, target), args });
  }
  return { graph: builder.build(), tiles: { X: createTiles({ rows: 1, cols: count, tileRows: 1 }) } };
}

const values = (tiles) => [...fromTiles(tiles.X).data];
const sleeps = (count, milliseconds, spread = 1) =>
  Array.from({ length: count }, (_, k) => ['slow', [], k % spread, { milliseconds }]);

function randomSteps(count, length, seed) {
  const position = fc.nat(count - 1);
  const step = fc.tuple(fc.uniqueArray(position, { maxLength: 3 }), position, fc.nat(5));
  return fc
    .sample(step, { seed, numRuns: length })
    .map(([reads, target, salt]) => ['mix', reads.filter((k) => k !== target), target, { salt }]);
}

function inOrder(count, steps) {
  const state = new Array(count).fill(0);
  for (const [, reads, target, { salt }] of steps) {
    state[target] = [...reads, target].reduce((hash, k) => (31 * hash + state[k]) % 1000003, salt);
  }
  return state;
}

async function expectHealthy(threads = 2) {
  const steps = randomSteps(8, 200, 9);
  const { graph, tiles } = setUp(8, steps);
  expect(await run(graph, { tiles, kernels, threads })).toMatchObject({ threads });
  expect(values(tiles)).toEqual(inOrder(8, steps));
}

it.each([0, 1, 2, 3, 8])(
  'gives the result of program order on %i threads, renamed or not',
  async (threads) => {
    const steps = randomSteps(300, 20_000, threads);
    for (const pass of [(graph) => graph, (graph) => rename(graph)]) {
      const { graph, tiles } = setUp(300, steps);
      await run(pass(graph), { tiles, kernels, threads });
      expect(values(tiles)).toEqual(inOrder(300, steps));
    }
  },
);

it('runs functions on the calling thread, and ends a graph with no tasks', async () => {
  const steps = randomSteps(5, 50, 1);
  const { graph, tiles } = setUp(5, steps);
  runSync(graph, { tiles, kernels: functions });
  expect(values(tiles)).toEqual(inOrder(5, steps));
  const empty = setUp(1, []);
  expect(await run(empty.graph, { tiles: empty.tiles, threads: 2 })).toMatchObject({ threads: 0 });
});

it('starts the longest path first, and traces it', async () => {
  const { graph, tiles } = setUp(2, [
    ...sleeps(1, 1),
    ...sleeps(3, 1).map(([k, r, , args]) => [k, r, 1, args]),
  ]);
  const { trace } = await run(graph, { tiles, kernels, threads: 1, trace: true });
  const events = trace.traceEvents.toSorted((a, b) => a.ts - b.ts);
  expect(events.slice(0, 2).map(({ name }) => name)).toEqual(['slow X(0,1)', 'slow X(0,1)']);
  events
    .slice(1)
    .forEach((event, k) => expect(event.ts).toBeGreaterThanOrEqual(events[k].ts + events[k].dur - 0.2));
});

describe.each([0, 2])('on %i threads', (threads) => {
  it('reports progress up to the total', async () => {
    const { graph, tiles } = setUp(1, sleeps(30, 10));
    const seen = [];
    await run(graph, { tiles, kernels, threads, onProgress: ({ done }) => seen.push(done) });
    expect(seen.length).toBeGreaterThan(1);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(30);
  });

  it('stops at a task that throws, and the next call works', async () => {
    const { graph, tiles } = setUp(1, [...sleeps(2, 0), ['explode', [], 0], ...sleeps(2, 0)]);
    await expect(run(graph, { tiles, kernels, threads })).rejects.toMatchObject({
      code: 'WORKER_FAILED',
      message: 'The task explode X(0,0) failed: out of cheese',
    });
    expect(values(tiles)).toEqual([2]);
    await expectHealthy(threads);
  });

  it('aborts within one task a thread, and touches nothing afterwards', async () => {
    const { graph, tiles } = setUp(2, sleeps(2000, 20, 2));
    const controller = new AbortController();
    const total = () => values(tiles)[0] + values(tiles)[1];
    let atAbort;
    const onProgress = ({ done }) => {
      if (done === 0) return;
      controller.abort('enough');
      atAbort ??= total();
    };
    await expect(run(graph, { tiles, kernels, threads, signal: controller.signal, onProgress })).rejects.toBe(
      'enough',
    );
    const atRejection = total();
    expect(atRejection - atAbort).toBeLessThanOrEqual(threads);
    await expectHealthy(threads);
    expect(total()).toBe(atRejection);
  });

  it('names a missing kernel or matrix', async () => {
    const { graph, tiles } = setUp(1, [['absent', [], 0]]);
    await expect(run(graph, { tiles, kernels, threads })).rejects.toThrow('calls "absent"');
    await expect(run(graph, { tiles: {}, kernels, threads })).rejects.toThrow('grid "X"');
  });
});

it('rejects when a thread dies in the middle of a graph, and the next call works', async () => {
  const { graph, tiles } = setUp(2, [...sleeps(6, 2, 2), ['die', [], 0], ...sleeps(6, 2, 2)]);
  await expect(run(graph, { tiles, kernels, threads: 2 })).rejects.toMatchObject({ code: 'WORKER_FAILED' });
  await expectHealthy();
});

it('keeps 50 calls apart while some throw, die or are aborted', async () => {
  const calls = Array.from({ length: 50 }, async (_, k) => {
    const steps = randomSteps(6, 100, k);
    const fault = k === 21 ? 'die' : k % 5 === 1 ? 'explode' : undefined;
    const { graph, tiles } = setUp(6, fault ? steps.toSpliced(50, 0, [fault, [], 0]) : steps);
    const controller = new AbortController();
    const running = run(graph, { tiles, kernels, threads: 1 + (k % 3), signal: controller.signal });
    if (k % 5 === 3) controller.abort(k);
    if (fault) await expect(running).rejects.toMatchObject({ code: 'WORKER_FAILED' });
    else if (k % 5 === 3) await expect(running).rejects.toBe(k);
    else expect(await running.then(() => values(tiles))).toEqual(inOrder(6, steps));
  });
  await Promise.all(calls);
});

it('refuses what threads cannot be given', async () => {
  const { graph, tiles } = setUp(1, sleeps(1, 0));
  await expect(run(graph, { tiles, kernels: functions, threads: 2 })).rejects.toThrow('URL of a module');
  await expect(run(graph, { tiles, kernels: './kernels.js' })).rejects.toThrow('must be a URL');
  await expect(run(graph, { tiles, kernels, threads: 1e6 })).rejects.toThrow('not 1000000');
  const unshared = { X: { ...tiles.X, data: new Float64Array(1) } };
  await expect(run(graph, { tiles: unshared, kernels, threads: 2 })).rejects.toThrow('shared memory');
});
