import { type Graph, priorities, taskLabel } from '@tilewise/dag';
import { TilewiseError } from '../error.js';
import { printable } from './text.js';

export const MAX_LABEL = 200;

/** Names each task by the user's label, or else by its kernel and tiles. */
export function labeller(graph: Graph, labels?: readonly string[]): (task: number) => string {
  if (labels && labels.length !== graph.tasks) {
    throw new TilewiseError('SHAPE', `There are ${labels.length} labels for ${graph.tasks} tasks.`);
  }
  return (task) => printable(String(labels?.[task] ?? taskLabel(graph, task)), MAX_LABEL);
}

/** The distinct names in order of first use, and for each entry the index of its own. */
export function distinct(names: readonly string[]): { kernels: string[]; index: number[] } {
  const kernels = [...new Set(names)];
  const position = new Map(kernels.map((name, k) => [name, k]));
  return { kernels, index: names.map((name) => position.get(name)!) };
}

/** The tasks of one longest path, in order. Ties go by program order. */
export function criticalTasks(graph: Graph, weights: Float64Array): number[] {
  const { successors, successorStart } = graph;
  const rest = priorities(graph, weights);
  const path: number[] = [];
  let candidates: Iterable<number> = rest.keys();
  for (;;) {
    let best = -1;
    for (const task of candidates) if (best < 0 || rest[task] > rest[best]) best = task;
    if (best < 0) return path;
    path.push(best);
    candidates = successors.subarray(successorStart[best], successorStart[best + 1]);
  }
}
