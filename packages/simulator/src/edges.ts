import type { Graph } from '@tilewise/dag';
import type { Delays } from './cluster-model.js';

/** All that a schedule depends on, besides weights. */
export type Edges = Pick<Graph, 'tasks' | 'successorStart' | 'successors' | 'predecessorCount'>;

/** The same tasks with every edge turned round. Each task's new successors are in rising order. */
export function reversed({ tasks, successorStart, successors }: Omit<Edges, 'predecessorCount'>): Edges {
  const start = new Int32Array(tasks + 1);
  for (const task of successors) start[task]++;
  for (let task = 1; task <= tasks; task++) start[task] += start[task - 1];
  const turned = new Int32Array(successors.length);
  const predecessorCount = new Int32Array(tasks);
  for (let task = tasks - 1; task >= 0; task--) {
    const [first, end] = [successorStart[task], successorStart[task + 1]];
    predecessorCount[task] = end - first;
    for (let edge = first; edge < end; edge++) turned[--start[successors[edge]]] = task;
  }
  return { tasks, successorStart: start, successors: turned, predecessorCount };
}

/** For each task, the longest path that must run before it starts. */
export function heads(
  { tasks, successorStart, successors }: Graph,
  weight: Float64Array,
  delays?: Delays,
): Float64Array {
  const head = delays?.input.slice() ?? new Float64Array(tasks);
  for (let task = 0; task < tasks; task++) {
    const end = head[task] + weight[task];
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      const next = successors[edge];
      const ready = delays ? end + delays.between(task, next) : end;
      if (ready > head[next]) head[next] = ready;
    }
  }
  return head;
}

/** For each task, the longest path that must run after it ends. */
export function tails(
  { tasks, successorStart, successors }: Graph,
  weight: Float64Array,
  delays?: Delays,
): Float64Array {
  const tail = delays?.output.slice() ?? new Float64Array(tasks);
  for (let task = tasks - 1; task >= 0; task--) {
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      const next = successors[edge];
      const path = tail[next] + weight[next] + (delays ? delays.between(task, next) : 0);
      if (path > tail[task]) tail[task] = path;
    }
  }
  return tail;
}
