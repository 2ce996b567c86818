/**
 * A list schedule on several nodes. Tasks run where dag's `distribute` puts them, and a tile that crosses between
 * nodes arrives `latency + bytes / bandwidth` after it is made. Messages do not slow one another.
 */
import { distribute, priorities, taskWeights, type Graph, type Handle, type ProcessGrid, type Weights } from '@tilewise/dag';
import { TilewiseError } from './error.js';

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

/** Numbers, the one with the least key first. */
class Queue {
  private readonly items: [key: number, value: number][] = [];

  get least(): number {
    return this.items[0]?.[0] ?? Infinity;
  }

  push(key: number, value: number): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && key < items[(at - 1) >> 1][0]; at = (at - 1) >> 1) items[at] = items[(at - 1) >> 1];
    items[at] = [key, value];
  }

  pop(): number {
    const { items } = this;
    const [[, value], last] = [items[0], items.pop()!];
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1][0] < items[child][0]) child++;
      if (last[0] <= items[child][0]) break;
      items[at] = items[child];
    }
    if (items.length > 0) items[at] = last;
    return value;
  }
}

export function simulateCluster(graph: Graph, options: ClusterOptions): ClusterResult {
  const { grid, processors, weights, latency, bandwidth } = options;
  if (!(Number.isInteger(processors) && processors > 0 && latency >= 0 && latency < Infinity && bandwidth > 0)) {
    throw new TilewiseError('OPTION', 'A cluster needs 1 or more processors a node, a latency of 0 or more, and a positive bandwidth.');
  }
  const { ranks, messages } = distribute(graph, grid);
  const nodes = grid[0] * grid[1];
  const [cost, urgency] = [taskWeights(graph, weights), priorities(graph, weights)];
  const release = new Float64Array(graph.tasks);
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

  // An event is a task that becomes ready, or the complement of one that ends.
  const events = new Queue();
  const [ready, busy] = [new Map<number, Queue>(), new Map<number, number>()];
  const waiting = graph.predecessorCount.slice();
  waiting.forEach((count, task) => count === 0 && events.push(release[task], task));
  let makespan = 0;
  while (events.least < Infinity) {
    const now = events.least;
    const touched = new Set<number>();
    while (events.least === now) {
      const event = events.pop();
      const task = event < 0 ? ~event : event;
      const node = ranks[task];
      touched.add(node);
      if (!ready.has(node)) ready.set(node, new Queue());
      if (event >= 0) {
        ready.get(node)!.push(-urgency[task], task);
        continue;
      }
      busy.set(node, busy.get(node)! - 1);
      makespan = Math.max(makespan, now + longest[task]);
      for (const next of graph.successors.subarray(graph.successorStart[task], graph.successorStart[task + 1])) {
        release[next] = Math.max(release[next], now + (ranks[next] < 0 ? 0 : (delays.get(task * nodes + ranks[next]) ?? 0)));
        if (--waiting[next] === 0) events.push(release[next], next);
      }
    }
    for (const node of touched) {
      for (const queue = ready.get(node)!; queue.least < Infinity && (busy.get(node) ?? 0) < processors; ) {
        const task = queue.pop();
        busy.set(node, (busy.get(node) ?? 0) + 1);
        events.push(now + cost[task], ~task);
      }
    }
  }
  return { makespan, messages: messages.length, bytes };
}
