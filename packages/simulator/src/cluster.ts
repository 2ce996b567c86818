/** A list schedule on several nodes, in the model of cluster-model.ts. */
import { type Graph, priorities } from '@tilewise/dag';
import { clusterModel, type ClusterOptions } from './cluster-model.js';
import { Heap } from './queues.js';

export interface ClusterResult {
  makespan: number;
  messages: number;
  bytes: number;
}

export function simulateCluster(graph: Graph, options: ClusterOptions): ClusterResult {
  const { ranks, cost, delays, messages, bytes } = clusterModel(graph, options);
  const urgency = priorities(graph, cost).map((path) => -path);
  // An event is a task that becomes ready or, numbered from `graph.tasks` on, one that ends.
  const release = new Float64Array(2 * graph.tasks);
  release.set(delays.input);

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
      makespan = Math.max(makespan, now + delays.output[task]);
      for (const next of graph.successors.subarray(
        graph.successorStart[task],
        graph.successorStart[task + 1],
      )) {
        release[next] = Math.max(release[next], now + delays.between(task, next));
        if (--waiting[next] === 0) events.push(next);
      }
    }
    for (const node of touched) {
      for (; node.ready.size > 0 && node.busy < options.processors; node.busy++) {
        const task = node.ready.pop();
        release[graph.tasks + task] = now + cost[task];
        events.push(graph.tasks + task);
      }
    }
  }
  return { makespan, messages, bytes };
}
