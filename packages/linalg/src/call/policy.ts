// The option `policy`, as an urgency for each task. It changes when a task runs, and never the result.
import { priorities, type Graph, type Weights } from '@tilewise/dag';
import type { Options } from '../options.js';

/** A linear congruential generator modulo 2³². Its high bits, which a fraction keeps, are the good ones. */
function uniform(seed: number): () => number {
  let state = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
  return () => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 0) / 2 ** 32;
}

/** Threads follow fixed ranks, so the draws from the ready tasks are made beforehand, as if for one thread. */
function drawn({ tasks, predecessorCount, successorStart, successors }: Graph, seed: number): Float64Array {
  const [urgency, waiting, next] = [new Float64Array(tasks), predecessorCount.slice(), uniform(seed)];
  const ready = [...waiting.keys()].filter((task) => waiting[task] === 0);
  for (let turn = 0; turn < tasks; turn++) {
    const place = Math.floor(next() * ready.length);
    const task = ready[place];
    ready[place] = ready[ready.length - 1];
    ready.pop();
    urgency[task] = -turn;
    for (let edge = successorStart[task]; edge < successorStart[task + 1]; edge++)
      if (--waiting[successors[edge]] === 0) ready.push(successors[edge]);
  }
  return urgency;
}

/** None is above 0, so the runtime lets no task overtake another for the sake of its cache. */
export function urgencies(graph: Graph, weights: Weights, { policy, seed = 0 }: Options): Float64Array {
  if (policy === 'random') return drawn(graph, seed);
  const paths = priorities(graph, weights);
  const longest = paths.reduce((most, path) => Math.max(most, path), 0);
  return paths.map((path) => (policy === 'max' ? path - longest : -path));
}
