// Untouched pages take no memory, so these matrices of more than 4 GiB cost a few megabytes.
import { GraphBuilder, rename } from '@tilewise/dag';
import { backends } from '@tilewise/kernels';
import { createTiles, tileAt } from '@tilewise/tiles';
import { beforeEach, expect, it, vi } from 'vitest';
import { run } from '../src/index.js';

const kernels = new URL('./kernels.js', import.meta.url);

beforeEach(() => void vi.stubEnv('TILEWISE_MEMORY_LIMIT', '1TB'));

it("gives every tile of 24000 x 24000 to a user's kernel on threads", async () => {
  const X = createTiles({ rows: 24_000, cols: 24_000, tileRows: 1000 });
  const places = Array.from({ length: 576 }, (_, k) => [k % 24, Math.floor(k / 24)]);
  const builder = new GraphBuilder();
  const grid = builder.grid('X', 24, 24);
  for (const [i, j] of places) builder.add('slow', { updates: grid.at(i, j), args: { milliseconds: 0 } });
  expect(await run(builder.build(), { tiles: { X }, kernels, threads: 2 })).toMatchObject({ threads: 2 });
  expect(places.filter(([i, j]) => tileAt(X, i, j).get(0, 0) === 1)).toHaveLength(576);
});

it.each(backends().flatMap(({ name, problem }) => (problem ? [] : name)))(
  'runs a %s kernel on tiles that start 4 GiB into their buffer',
  async (backend) => {
    const allocate = (length) => new Float64Array(new SharedArrayBuffer(2 ** 32 + 8 * length), 2 ** 32);
    const X = createTiles({ rows: 1, cols: 1, tileRows: 1, allocate });
    X.data[0] = 49;
    const builder = new GraphBuilder();
    builder.add('potrf', { updates: builder.grid('X', 1, 1).at(0, 0) });
    expect(await run(builder.build(), { tiles: { X }, threads: 2, backend })).toMatchObject({ threads: 2 });
    expect(X.data[0]).toBe(7);
  },
);

it('reaches spare tiles past 4 GiB', async () => {
  const X = createTiles({ rows: 4000, cols: 4000, tileRows: 4000 });
  const Y = createTiles({ rows: 1, cols: 40, tileRows: 1 });
  const builder = new GraphBuilder();
  const [x, y] = [builder.grid('X', 1, 1).at(0, 0), builder.grid('Y', 1, 40)];
  for (let k = 0; k < 40; k++) {
    builder.add('mark', { writes: x, args: { value: k + 1 } });
    builder.add('mix', { reads: [x], updates: y.at(0, k), args: { salt: 0 } });
  }
  const graph = rename(builder.build());
  expect(graph.spares.length * X.data.byteLength).toBeGreaterThan(2 ** 32);
  await run(graph, { tiles: { X, Y }, kernels, threads: 2 });
  expect([...Y.data]).toEqual(Array.from({ length: 40 }, (_, k) => 31 * (k + 1)));
});
