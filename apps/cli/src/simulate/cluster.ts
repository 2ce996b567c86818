/** `simulate --grid`: the graph on several nodes, in seconds, with the messages that a real run sends. */
import { locate, partOf, taskWeights, tileOf } from '@tilewise/dag';
import { innerBlock } from '@tilewise/kernels';
import { clusterBounds, type ClusterBounds, simulateCluster } from '@tilewise/simulator';
import { columnStride } from '@tilewise/tiles';
import { formatFacts, formatNumber } from '../format.js';
import { ROUNDING } from './analysis.js';
import type { Model } from './model.js';
import { DEFAULT_TILE, forbid, refuse, type SimulateFlags } from './request.js';
import { wrapped } from './verdict.js';

/** The width of a tile of LU's pivots. */
const PIVOT_COLUMNS = 2;

const inSeconds = (time: number): string => `${formatNumber(time, 4)} s`;

function verdict(makespan: number, gap: number, bounds: ClusterBounds): string {
  const { binding, lowerBound, node, withoutMessages } = bounds;
  const distance = gap > 0 ? `at most ${formatNumber(100 * gap, 3)}% longer than ` : '';
  const limit =
    binding === 'path'
      ? 'The longest chain of tasks and messages limits it: that alone takes'
      : `The busiest node limits it: for its work and the waits that it cannot avoid, node ${node} needs`;
  return (
    `This schedule takes ${inSeconds(makespan)}, which is ${distance}the best possible with the tiles on these nodes. ` +
    `${limit} ${inSeconds(lowerBound)}. If messages took no time, the bound would be ${inSeconds(withoutMessages)}.`
  );
}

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
  const options = { grid, processors, weights: seconds, latency, bandwidth, bytes };
  const [result, bounds] = [simulateCluster(graph, options), clusterBounds(graph, options)];
  const excess = result.makespan / bounds.lowerBound - 1;
  const gap = excess > ROUNDING ? excess : 0;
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
      bounds,
      gap,
    });
  return [
    `${title} of ${tile}, simulated on ${grid.join(' x ')} nodes of ${processors}`,
    '',
    wrapped(verdict(result.makespan, gap, bounds)),
    '',
    ...formatFacts([
      ['tasks', String(graph.tasks)],
      ['work', inSeconds(work)],
      ['makespan', inSeconds(result.makespan)],
      ['speed-up', `${formatNumber(work / result.makespan, 4)} on ${cores} cores`],
      ['messages', String(result.messages)],
      ['bytes', String(result.bytes)],
      ['path bound', `${inSeconds(bounds.path)} (the longest chain of tasks and messages)`],
      ['load bound', `${inSeconds(bounds.load)} (the work and unavoidable waits of node ${bounds.node})`],
      ['gap', `${formatNumber(100 * gap, 3)}% above the ${bounds.binding} bound`],
    ]),
  ].join('\n');
}
