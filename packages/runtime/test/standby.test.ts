import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { cholesky, GraphBuilder, multiply } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { maxDifference, minMatrix, positiveDefinite, product, random, sameBits } from '@tilewise/testing';
import { View, wholeView } from '@tilewise/tiles';
import { describe, expect, it } from 'vitest';
import { lease, run, runSync } from '../src/index.js';

const [ORDER, TILE] = [192, 16];
const SIDE = ORDER / TILE;

/** Enough graphs in a row for helpers, which nobody waits for, to come and take part. */
const ROUNDS = 60;

function tilesOf(view) {
  const starts = Array.from({ length: SIDE + 1 }, (_, k) => k * TILE);
  const tile = (_, k) => view.block((k % SIDE) * TILE, Math.floor(k / SIDE) * TILE, TILE, TILE);
  return { rowStarts: starts, colStarts: starts, views: Array.from({ length: SIDE * SIDE }, tile) };
}

const builder = new GraphBuilder();
cholesky(builder, builder.grid('A', SIDE, SIDE));
const graph = builder.build();

/** Factors a symmetric matrix in leased memory, which threads on standby can see. */
async function factor(a, runner) {
  const { data, release } = lease(a.data.length, 'A test', true);
  data.set(a.data);
  try {
    const { threads } = await runner({ A: tilesOf(new View({ data }, 0, ORDER, ORDER, 1, ORDER, 0)) });
    return { rows: ORDER, cols: ORDER, data: data.slice(), threads };
  } finally {
    release();
  }
}

describe.each([
  ['runSync with 1 helper', 2, (options) => (tiles) => runSync(graph, { tiles, helpers: 1, ...options })],
  [
    'run with 3 threads',
    3,
    (options) => (tiles) => run(graph, { tiles, threads: 3, assist: true, ...options }),
  ],
])('%s', (_, threads, runner) => {
  /** The Cholesky factor of min(i, j) is all ones. */
  async function expectFactor() {
    const expected = minMatrix(ORDER);
    for (let j = 0; j < ORDER; j++) expected.data.fill(1, j * ORDER + j, (j + 1) * ORDER);
    expect(maxDifference(await factor(minMatrix(ORDER), runner()), expected)).toBe(0);
  }

  it.each([undefined, 'wasm'])('gives the bits of one thread, on the back end %s', async (backend) => {
    const a = positiveDefinite({ order: ORDER, condition: 1e4, seed: 1 });
    const alone = await factor(a, (tiles) => runSync(graph, { tiles, backend }));
    const counts = [];
    for (let round = 0; round < ROUNDS; round++) {
      const helped = await factor(a, runner({ backend }));
      expect(sameBits(helped, alone)).toBe(true);
      counts.push(helped.threads);
    }
    // A graph runs without helpers if one has yet to leave the graph before it.
    expect(counts).toContain(threads);
  });

  it('names the failing pivot, and then runs the next graph', async () => {
    for (let index = 1; index <= ORDER; index += 7) {
      const a = minMatrix(ORDER);
      a.data[(index - 1) * (ORDER + 1)] = -1;
      await expect(factor(a, runner())).rejects.toMatchObject({ code: 'NOT_POSITIVE_DEFINITE', index });
      await expectFactor();
    }
  });

  it('stops when aborted, and then runs the next graph', async () => {
    // So many updates of two tiles outlast the first slice, at whose end progress is reported.
    const long = new GraphBuilder();
    const [a, c] = [long.grid('A', 1, 1), long.grid('C', 2, 1)];
    for (let k = 0; k < 10_000; k++)
      long.add('gemm', { reads: [a.at(0, 0), a.at(0, 0)], updates: c.at(k % 2, 0) });
    const { data, release } = lease(3 * ORDER ** 2, 'A test', true);
    data.fill(1);
    const tile = (k) => new View({ data }, k * ORDER ** 2, ORDER, ORDER, 1, ORDER, 0);
    const tiles = {
      A: { rowStarts: [0, ORDER], colStarts: [0, ORDER], views: [tile(0)] },
      C: { rowStarts: [0, ORDER, 2 * ORDER], colStarts: [0, ORDER], views: [tile(1), tile(2)] },
    };
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const options = { tiles, signal: controller.signal, onProgress: () => controller.abort(reason) };
    const start = async () =>
      threads === 2
        ? runSync(long.build(), { ...options, helpers: 1 })
        : run(long.build(), { ...options, threads, assist: true });
    await expect(start()).rejects.toBe(reason);
    const left = data.slice();
    expect(left.at(-1)).toBeLessThan(5000 * ORDER);
    await expectFactor();
    expect(data.every((value, k) => value === left[k])).toBe(true);
    release();
  });
});

it('runs graphs that are started together', async () => {
  const a = positiveDefinite({ order: ORDER, condition: 10, seed: 2 });
  const alone = await factor(a, (tiles) => runSync(graph, { tiles }));
  const runs = Array.from({ length: 12 }, (_, k) =>
    factor(a, (tiles) => run(graph, { tiles, threads: 2, assist: k % 3 > 0 })),
  );
  for (const result of await Promise.all(runs)) expect(sameBits(result, alone)).toBe(true);
});

describe('ordinary arrays', () => {
  const products = new GraphBuilder();
  multiply(products, ...['A', 'B', 'C'].map((name) => products.grid(name, SIDE, SIDE)));
  const productGraph = products.build();

  it.runIf(loadKernels().backend === 'native').each([false, true])(
    'are lent to helpers (complex: %s)',
    (complex) => {
      const [a, b] = [1, 2].map((seed) => random({ rows: ORDER, cols: ORDER, seed, complex }));
      const expected = product(a, b);
      const counts = [];
      for (let round = 0; round < ROUNDS; round++) {
        const c = { ...a, data: a.data.map(() => NaN), imag: a.imag?.map(() => NaN) };
        const [A, B, C] = [a, b, c].map((matrix) => tilesOf(wholeView(matrix)));
        counts.push(runSync(productGraph, { tiles: { A, B, C }, helpers: 1 }).threads);
        expect(maxDifference(c, expected)).toBeLessThan(1e-12);
      }
      expect(counts).toContain(2);
    },
  );
});

it('lets a script that closes nothing fall idle, and end', () => {
  const script = fileURLToPath(new URL('brief-calls.js', import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], {
    encoding: 'utf8',
    timeout: 25_000,
  });
  expect({ status, stdout }, stderr).toEqual({ status: 0, stdout: '2 threads, 1\nidle\n2 threads, 1\n' });
});
