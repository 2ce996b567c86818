// Runs graphs on tiles that each hold one value, in a random order that the edges allow.
import { Access, GraphBuilder } from '../src/index.js';

export function seeded(seed) {
  let state = seed + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** The graph of one algorithm on a grid of t x t tiles. */
export function graphOf(algorithm, t, options) {
  const builder = new GraphBuilder();
  algorithm(builder, builder.grid('A', t, t), options);
  return builder.build();
}

export function successorsOf(graph, task) {
  return [...graph.successors.subarray(graph.successorStart[task], graph.successorStart[task + 1])];
}

/** Calls `kernel(operation, operands, tiles)` for each task, and returns the grids' tiles. */
export function interpret(graph, initial, kernel, random) {
  const tiles = [...structuredClone(initial), ...Array.from(graph.spares, () => NaN)];
  const waiting = [...graph.predecessorCount];
  const ready = [...waiting.keys()].filter((task) => waiting[task] === 0);
  // Taking the newest task most of the time lets late tasks overtake early ones by far.
  const greed = random();
  while (ready.length > 0) {
    const [task] = ready.splice(random() < greed ? -1 : Math.floor(random() * ready.length), 1);
    const operands = [];
    for (let k = graph.operandStart[task]; k < graph.operandStart[task + 1]; k++) {
      const tile = graph.operands[k] >> 2;
      if (graph.sources?.[k] >= 0) tiles[tile] = structuredClone(tiles[graph.sources[k]]);
      operands.push({ tile, mask: graph.operands[k] & 3, access: graph.access[k] });
    }
    const operation = graph.operations[graph.operation[task]];
    if (operation.kernel === 'copy') tiles[operands[1].tile] = structuredClone(tiles[operands[0].tile]);
    else if (operation.kernel !== 'barrier') kernel(operation, operands, tiles);
    for (const next of successorsOf(graph, task)) if (--waiting[next] === 0) ready.push(next);
  }
  if (waiting.some((count) => count !== 0)) throw new Error('Some tasks never ran.');
  return tiles.slice(0, initial.length);
}

/** A kernel for tiles [upper, lower], whose outputs are hashes of its name and of every part that it reads. */
export function hashKernel({ args }, operands, tiles) {
  let hash = args.id;
  for (const { tile, mask, access } of operands) {
    if (access === Access.write) continue;
    for (const part of [0, 1]) if (mask & (1 << part)) hash = (hash * 31 + tiles[tile][part]) % 1000003;
  }
  for (const { tile, mask, access } of operands) {
    if (access === Access.read) continue;
    if (mask === 3) tiles[tile] = [];
    for (const part of [0, 1]) if (mask & (1 << part)) tiles[tile][part] = hash++;
  }
}

/** A random program on two grids, with parts and barriers, and what it computes when run in program order. */
export function randomProgram(random) {
  const below = (n) => Math.floor(random() * n);
  const builder = new GraphBuilder();
  const grids = [builder.grid('A', 3, 3), builder.grid('B', 2, 1)];
  const handle = () => {
    const grid = grids[below(4) === 0 ? 1 : 0];
    return grid[['upper', 'lower'][below(10)] ?? 'at'](below(grid.rows), below(grid.cols));
  };
  const some = (count) => Array.from({ length: count }, handle);
  const initial = Array.from({ length: 11 }, (_, tile) => [tile, 100 + tile]);
  const expected = structuredClone(initial);
  for (let id = 0; id < 60; id++) {
    if (below(30) === 0) builder.barrier();
    const lists = [some(below(4)), some(below(3)), some(below(4) === 0 ? 1 : 0)];
    builder.add('hash', { reads: lists[0], updates: lists[1], writes: lists[2], args: { id } });
    const operands = lists.flatMap((list, access) =>
      list.map((h) => ({ tile: h >> 2, mask: h & 3, access })),
    );
    hashKernel({ args: { id } }, operands, expected);
  }
  return { graph: builder.build(), initial, expected };
}
