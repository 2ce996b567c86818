/**
 * Lower bounds on every schedule of the model in cluster-model.ts. A task's head is the longest path before it and
 * its tail the longest after it, messages included. No schedule starts a task before its head, or ends sooner than
 * a tail after the task. So the argument of bounds.ts holds on each node, for the tasks of that node.
 *
 * No term divides a link's bytes by its bandwidth. Messages do not slow one another in the model, so a valid
 * schedule could beat such a term.
 */
import type { Graph } from '@tilewise/dag';
import { mostIdle } from './bounds.js';
import { type ClusterModel, clusterModel, type ClusterOptions, type Delays } from './cluster-model.js';
import { heads, tails } from './edges.js';
import { sum } from './inputs.js';
import { profile } from './profile.js';
import { reaches } from './verdict.js';

export interface ClusterBounds {
  /** No schedule with this distribution is shorter: the larger of `path` and `load`. */
  readonly lowerBound: number;
  /** Which of the two that is: `'path'` if they differ only by rounding. */
  readonly binding: 'path' | 'load';
  /** The longest chain of tasks and of the messages between them. */
  readonly path: number;
  /** The most that any node needs: its work and the idle time that it cannot avoid, over its processors. */
  readonly load: number;
  /** The rank of that node. */
  readonly node: number;
  /** What `lowerBound` would be if messages took no time. */
  readonly withoutMessages: number;
}

export function clusterBounds(graph: Graph, options: ClusterOptions): ClusterBounds {
  const model = clusterModel(graph, options);
  const { path, load, node } = terms(graph, model, options.processors, model.delays);
  const free = terms(graph, model, options.processors);
  return {
    lowerBound: Math.max(path, load),
    binding: reaches(path, load) ? 'path' : 'load',
    path,
    load,
    node,
    withoutMessages: Math.max(free.path, free.load),
  };
}

function terms(
  graph: Graph,
  { ranks, cost }: ClusterModel,
  processors: number,
  delays?: Delays,
): Pick<ClusterBounds, 'path' | 'load' | 'node'> {
  const [head, tail] = [heads(graph, cost, delays), tails(graph, cost, delays)];
  const path = cost.reduce((most, time, task) => Math.max(most, head[task] + time + tail[task]), 0);
  const tasksOf = new Map<number, number[]>();
  ranks.forEach((rank, task) => {
    if (!tasksOf.has(rank)) tasksOf.set(rank, []);
    tasksOf.get(rank)!.push(task);
  });
  tasksOf.delete(-1);

  let [load, node] = [0, 0];
  for (const [rank, tasks] of tasksOf) {
    const own = (values: Float64Array): Float64Array => Float64Array.from(tasks, (task) => values[task]);
    const weight = own(cost);
    const work = sum(weight);
    const room = Math.max(path, work / processors);
    const idle = mostIdle(profile(own(head), weight), profile(own(tail), weight), processors, room);
    if ((work + idle) / processors > load) [load, node] = [(work + idle) / processors, rank];
  }
  return { path, load, node };
}
