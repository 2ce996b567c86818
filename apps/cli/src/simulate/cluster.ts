/** `simulate --grid`: the graph on several nodes, in seconds, with the messages that a real run sends. */
import { locate, partOf, taskWeights, tileOf } from '@tilewise/dag';
import { innerBlock } from '@tilewise/kernels';
import { simulateCluster } from '@tilewise/simulator';
import { columnStride } from '@tilewise/tiles';
import { formatFacts, formatNumber } from '../format.js';
import type { Model } from './model.js';
import { DEFAULT_TILE, forbid, refuse, type SimulateFlags } from './request.js';

/** The width of a tile of LU's pivots. */
const PIVOT_COLUMNS = 2;

export function describeCluster(
  { title, graph, weights }: Model,
  grid: [number, number],
  flags: SimulateFlags,
): string {
  forbid(flags, ['schedule', 'policy', 'optimal', 'html', 'dot', 'lp'], 'does not go with --grid');
  if (flags.weights === 'unit') refuse('--grid counts in seconds, so its weights are flops or measured.');
  const { tile = DEFAULT_TILE, processors = 1, latency = 2e-6, bandwidth = 1e10, gflops = 50 } = flags;
  const unit = flags.weights === 'measured' ? 1 : tile ** 3 / 3 / (1e9 * gflops);
  const seconds = taskWeights(graph, weights).map((weight) => weight * unit);
  // A whole tile travels with the padding of its columns, and a triangle is packed.
  const bytes = (handle: number): number => {
    const { grid: name } = locate(graph, tileOf(handle));
    const width = name === 'P' ? PIVOT_COLUMNS : tile;
    const height = ['T', 'U'].includes(name) ? innerBlock(tile) : tile;
    const entries = {
      upper: (tile * (tile + 1)) / 2,
      lower: (tile * (tile - 1)) / 2,
      whole: columnStride(height) * width,
    };
    return 8 * entries[partOf(handle)];
  };
  const result = simulateCluster(graph, { grid, processors, weights: seconds, latency, bandwidth, bytes });
  const work = seconds.reduce((sum, each) => sum + each, 0);
  const cores = grid[0] * grid[1] * processors;
  if (flags.json)
    return JSON.stringify({
      tasks: graph.tasks,
      work,
      grid,
      processors,
      tile,
      latency,
      bandwidth,
      ...result,
    });
  return [
    `${title} of ${tile}, simulated on ${grid.join(' x ')} nodes of ${processors}`,
    '',
    ...formatFacts([
      ['tasks', String(graph.tasks)],
      ['work', `${formatNumber(work, 4)} s`],
      ['makespan', `${formatNumber(result.makespan, 4)} s`],
      ['speed-up', `${formatNumber(work / result.makespan, 4)} on ${cores} cores`],
      ['messages', String(result.messages)],
      ['bytes', String(result.bytes)],
    ]),
  ].join('\n');
}
