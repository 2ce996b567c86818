import type { Graph } from '@tilewise/dag';
import { type Edges, heads, reversed, tails } from '../edges.js';
import { profile } from '../profile.js';
import { Heap } from '../queues.js';
import type { Schedule } from '../schedule.js';
import type { Ends } from './ends.js';

/** A graph to schedule, seen from its start or, with time running backwards, from its end. */
export interface Problem {
  readonly edges: Edges;
  /** True if every edge goes to an earlier task. */
  readonly backward: boolean;
  readonly weight: Float64Array;
  /** The longest path before each task. */
  readonly head: Float64Array;
  /** The longest path after each task. */
  readonly tail: Float64Array;
  /** At most one for each task, which keeps the bounds' arithmetic exact. */
  readonly processors: number;
}

export function problemOf(graph: Graph, weight: Float64Array, processors: number): Problem {
  return {
    edges: graph,
    backward: false,
    weight,
    head: heads(graph, weight),
    tail: tails(graph, weight),
    processors: Math.min(processors, graph.tasks || 1),
  };
}

/** A schedule of the result, read backwards, is a schedule of `problem`. */
export function mirrored(problem: Problem): Problem {
  const { edges, backward, head, tail } = problem;
  return { ...problem, edges: reversed(edges), backward: !backward, head: tail, tail: head };
}

export function endsOf({ head, tail, weight }: Problem): Ends {
  return { opening: profile(head, weight), closing: profile(tail, weight) };
}

/**
 * Takes the tasks of a forward problem by rising `rank`, and starts each on the first processor to come free. If
 * the ranks are the start times of a schedule, no task starts later than it did there.
 */
export function place({ edges, weight, processors }: Problem, rank: Float64Array): Schedule {
  const { tasks, successorStart, successors } = edges;
  const [start, end] = [new Float64Array(tasks), new Float64Array(tasks)];
  const processor = new Int32Array(tasks).fill(-1);
  const free = new Float64Array(processors);
  const [ready, pool] = [new Heap(rank), new Heap(free)];
  const waiting = edges.predecessorCount.slice();
  for (let index = 0; index < processors; index++) pool.push(index);
  for (let task = 0; task < tasks; task++) if (waiting[task] === 0) ready.push(task);

  let makespan = 0;
  while (ready.size > 0) {
    const task = ready.pop();
    if (weight[task] > 0) {
      const chosen = (processor[task] = pool.pop());
      start[task] = Math.max(start[task], free[chosen]);
      free[chosen] = start[task] + weight[task];
      pool.push(chosen);
    }
    end[task] = start[task] + weight[task];
    makespan = Math.max(makespan, end[task]);
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++) {
      const next = successors[edge];
      start[next] = Math.max(start[next], end[task]);
      if (--waiting[next] === 0) ready.push(next);
    }
  }
  return { processors, makespan, start, end, processor };
}
