import { cholesky, GraphBuilder } from '@tilewise/dag';
import { maxDifference, minMatrix } from '@tilewise/testing';
import { fromTiles, toTiles } from '@tilewise/tiles';
import { describe, expect, it } from 'vitest';
import { run } from '../src/index.js';

const [ORDER, TILE] = [160, 4];

function setUp(a = minMatrix(ORDER)) {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', ORDER / TILE, ORDER / TILE));
  return { graph: builder.build(), tiles: { A: toTiles(a, { tileRows: TILE }) } };
}

describe.each([2, 3])('with the calling thread as one of %i', (threads) => {
  /** The Cholesky factor of min(i, j) is all ones. */
  async function expectFactor() {
    const { graph, tiles } = setUp();
    const result = await run(graph, { tiles, threads, assist: true, trace: true });
    const expected = minMatrix(ORDER);
    for (let i = 0; i < ORDER; i++) expected.data.fill(1, i * ORDER, i * ORDER + i + 1);
    expect(maxDifference(fromTiles(tiles.A), expected)).toBe(0);
    expect(result.threads).toBe(threads);
    expect(result.trace.traceEvents).toHaveLength(graph.tasks);
  }

  it('runs each task once, and gives the result', expectFactor);

  it.each([1, 150])('fails at pivot %i as the pool alone does, and then runs again', async (pivot) => {
    const a = minMatrix(ORDER);
    a.data[(pivot - 1) * (ORDER + 1)] = -1;
    const failure = (assist) => {
      const { graph, tiles } = setUp(a);
      return run(graph, { tiles, threads, assist }).catch((error) => error);
    };
    const { code, message, index } = await failure(false);
    expect(code).toBe('NOT_POSITIVE_DEFINITE');
    expect(await failure(true)).toMatchObject({ code, message, index });
    await expectFactor();
  });

  it('stops when aborted, touches nothing afterwards, and then runs again', async () => {
    const { graph, tiles } = setUp();
    const controller = new AbortController();
    const reason = new Error('enough');
    const running = run(graph, { tiles, threads, assist: true, signal: controller.signal });
    controller.abort(reason);
    await expect(running).rejects.toBe(reason);
    const left = fromTiles(tiles.A);
    await expectFactor();
    expect(maxDifference(fromTiles(tiles.A), left)).toBe(0);
  });
});
