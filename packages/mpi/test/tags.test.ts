import { GraphBuilder } from '@tilewise/dag';
import { createTiles, tileAt } from '@tilewise/tiles';
import { expect, it } from 'vitest';
import { Exchange } from '../src/exchange.js';
import { localGraph } from '../src/local-graph.js';

const LOWEST_TAG_UB = 32767;
const COUNT = 2 * LOWEST_TAG_UB + 100;

it('keeps tags within the lowest MPI_TAG_UB, and starts the transfers of one tag in program order', () => {
  // Rank 0 sends each tile of row 0 to rank 1.
  const builder = new GraphBuilder();
  const a = builder.grid('A', 2, COUNT);
  for (let j = 0; j < COUNT; j++) builder.add('use', { reads: [a.at(0, j)], updates: a.at(1, j) });
  const graph = builder.build();
  const A = createTiles({ rows: 2, cols: COUNT, tileRows: 1, tileCols: 1 });
  for (let j = 0; j < COUNT; j++) {
    const { store, offset } = tileAt(A, 0, j);
    store.data[offset] = j;
  }

  /** For each tag, what `describe` says of its transfers in the order in which MPI got them. */
  function posted(rank, backwards, describe) {
    const { external, shelves } = localGraph(graph, [2, 1], rank, { A }, 'unit');
    const tiles = { A };
    for (const { name, count } of shelves)
      tiles[name] = createTiles({ rows: count, cols: 1, tileRows: 1, tileCols: 1 });
    const tasks = [...external.keys()];
    const place = new Map(tasks.map((task, k) => [task, k]));
    const byTag = [];
    const post = (_direction, data, _peer, tag, task) =>
      (byTag[tag] ??= []).push(describe(data, place.get(task)));
    const exchange = new Exchange({ post }, external, tiles);
    for (const task of backwards ? tasks.toReversed() : tasks) exchange.start(task);
    return byTag;
  }

  const sent = posted(0, true, (data) => data[0]);
  expect(sent.length - 1).toBeLessThanOrEqual(LOWEST_TAG_UB);
  expect(sent.flat()).toHaveLength(COUNT);
  // Receive j must meet tile j, whichever order the receives become ready in.
  for (const backwards of [false, true]) expect(posted(1, backwards, (_, j) => j)).toEqual(sent);
});
