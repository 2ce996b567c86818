/**
 * A list schedule on several nodes. Tasks run where dag's `distribute` puts them, and a tile that crosses between
 * nodes arrives `latency + bytes / bandwidth` after it is made. Messages do not slow one another.
 */
import {
  distribute,
  priorities,
  taskWeights,
  type Graph,
  type Handle,
  type ProcessGrid,
  type Weights,
} from '@tilewise/dag';
import { TilewiseError } from './error.js';
import { Heap } from './queues.js';

export interface ClusterOptions {
  grid: ProcessGrid;
  /** On each node. */
  processors: number;
  /** These three share one unit of time. */
  weights: Weights;
  latency: number;
  bandwidth: number;
  /** The size of a tile, or of its upper or lower part. */
  bytes(handle: Handle): number;
}

export interface ClusterResult {
  makespan: number;
  messages: number;
  bytes: number;
}

export function simulateCluster(graph: Graph, options: ClusterOptions): ClusterResult {
  const { grid, processors, weights, latency, bandwidth } = options;
  if (!(
    Number.isInteger(processors) &&
    processors > 0 &&
    latency >= 0 &&
    latency < Infinity &&
    bandwidth > 0
  )) {
    throw new TilewiseError(
      'OPTION',
      'A cluster needs 1 or more processors a node, a latency of 0 or more, and a positive bandwidth.',
    );
  }
  const { ranks, messages } = distribute(graph, grid);
  const nodes = grid[0] * grid[1];
  const [cost, urgency] = [taskWeights(graph, weights), priorities(graph, weights).map((path) => -path)];
  // An event is a task that becomes ready or, numbered from `graph.tasks` on, one that ends.
  const release = new Float64Array(2 * graph.tasks);
  /** How long the results of a task take to reach a node; and for each task, the longest of those. */
  const [delays, longest] = [new Map<number, number>(), new Float64Array(graph.tasks)];
  let bytes = 0;
  for (const { handle, to, before, producer } of messages) {
    const size = options.bytes(handle);
    const delay = latency + size / bandwidth;
    bytes += size;
    if (producer < 0) release[before] = Math.max(release[before], delay);
    else {
      delays.set(producer * nodes + to, Math.max(delays.get(producer * nodes + to) ?? 0, delay));
      longest[producer] = Math.max(longest[producer], delay);
    }
  }

  const events = new Heap(release);
  const counts = new Map<number, number>();
  for (const node of ranks) counts.set(node, (counts.get(node) ?? 0) + 1);
  const state = new Map(
    [...counts].map(([node, count]) => [node, { ready: new Heap(urgency, count), busy: 0 }]),
  );
  const waiting = graph.predecessorCount.slice();
  waiting.forEach((count, task) => count === 0 && events.push(task));
  let makespan = 0;
  while (events.size > 0) {
    const now = events.leastKey;
    const touched = new Set<{ ready: Heap; busy: number }>();
    while (events.size > 0 && events.leastKey === now) {
      const event = events.pop();
      const task = event % graph.tasks;
      const node = state.get(ranks[task])!;
      touched.add(node);
      if (event === task) {
        node.ready.push(task);
        continue;
      }
      node.busy--;
      makespan = Math.max(makespan, now + longest[task]);
      for (const next of graph.successors.subarray(
        graph.successorStart[task],
        graph.successorStart[task + 1],
      )) {
        const delay = ranks[next] < 0 ? 0 : (delays.get(task * nodes + ranks[next]) ?? 0);
        release[next] = Math.max(release[next], now + delay);
        if (--waiting[next] === 0) events.push(next);
      }
    }
    for (const node of touched) {
      for (; node.ready.size > 0 && node.busy < processors; node.busy++) {
        const task = node.ready.pop();
        release[graph.tasks + task] = now + cost[task];
        events.push(graph.tasks + task);
      }
    }
  }
  return { makespan, messages: messages.length, bytes };
}
