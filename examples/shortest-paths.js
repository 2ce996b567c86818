// A task graph of your own, with your own kernels, on several threads: all shortest paths, by Floyd-Warshall.
// Usage: node examples/shortest-paths.js [NUMBER OF STREETS EACH WAY]
import { criticalPath, GraphBuilder } from '@tilewise/dag';
import { run } from '@tilewise/runtime';
import { fromTiles, toTiles } from '@tilewise/tiles';
import { uniform } from './random.js';
import { sizeArgument } from './size.js';

/**
 * Lists the tasks in sequential order. The builder works out from their tiles which must wait for which.
 * @param {GraphBuilder} graph
 * @param {import('@tilewise/dag').TileGrid} d
 * @returns {void}
 */
function floydWarshall(graph, d) {
  const all = Array.from({ length: d.rows }, (_, i) => i);
  for (const k of all) {
    const others = all.filter((i) => i !== k);
    graph.add('relaxPivot', { updates: d.at(k, k) });
    for (const i of others) {
      graph.add('relaxRow', { reads: d.at(k, k), updates: d.at(k, i) });
      graph.add('relaxColumn', { reads: d.at(k, k), updates: d.at(i, k) });
    }
    for (const i of others) {
      for (const j of others) graph.add('relax', { reads: [d.at(i, k), d.at(k, j)], updates: d.at(i, j) });
    }
  }
}

// A town of unevenly spaced streets, where the shortest way between two crossings is known: |Δx| + |Δy|.
const streets = sizeArgument('streets', { usual: 24, least: 1 });
const [east, north] = [0, 1].map(() =>
  Array.from({ length: streets }, (_, k) => 100 * k + Math.floor(80 * uniform())),
);
const n = streets ** 2;
const crossings = Array.from({ length: n }, (_, k) => ({ x: k % streets, y: Math.floor(k / streets) }));
const [truth, roads] = [new Float64Array(n * n), new Float64Array(n * n)];
for (const [i, from] of crossings.entries()) {
  for (const [j, to] of crossings.entries()) {
    const blocks = Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
    truth[i * n + j] = Math.abs(east[from.x] - east[to.x]) + Math.abs(north[from.y] - north[to.y]);
    roads[i * n + j] = blocks <= 1 ? truth[i * n + j] : Infinity;
  }
}

const tile = 64;
const D = toTiles({ rows: n, cols: n, data: roads }, { tileRows: tile });
const builder = new GraphBuilder();
floydWarshall(builder, builder.grid('D', Math.ceil(n / tile), Math.ceil(n / tile)));
const graph = builder.build();

console.log(`Finding the shortest paths between ${n} crossings.`);
console.log(`graph     ${graph.tasks} tasks, ${criticalPath(graph, 'unit')} on the critical path`);

// Functions cannot be sent to a thread, so the kernels go by the URL of their module.
const kernels = new URL('shortest-paths-kernels.js', import.meta.url);
const { threads } = await run(graph, { tiles: { D }, kernels, weights: 'unit', threads: 4 });
console.log(`threads   ${threads}`);

const wrong = fromTiles(D).data.reduce((count, distance, k) => count + Number(distance !== truth[k]), 0);
console.log(`accuracy  ${wrong} of ${n * n} distances are wrong`);
process.exitCode = wrong === 0 ? 0 : 1;
