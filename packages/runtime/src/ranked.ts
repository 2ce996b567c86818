// A graph with its tasks ranked by urgency, in shared memory, so that posting it to a thread copies nothing.
import { priorities, type Graph, type Weights } from '@tilewise/dag';

export interface Ranked {
  graph: Graph;
  /** The tasks by falling priority, and each task's place in that order. */
  order: Int32Array;
  rank: Int32Array;
  /** For each task, the best rank that it may overtake to reuse a tile that is in cache. */
  reach: Int32Array;
  /** The tasks with no predecessor. */
  roots: Int32Array;
}

const GAP = 16;

/** Gives arrays of these lengths in turn, from one buffer and a cache line apart. */
export function sharedInts(lengths: number[]): () => Int32Array {
  const buffer = new SharedArrayBuffer(4 * lengths.reduce((sum, length) => sum + length + GAP, 0));
  let [next, at] = [0, 0];
  return () => {
    const array = new Int32Array(buffer, 4 * (at + GAP), lengths[next]);
    at += GAP + lengths[next++];
    return array;
  };
}

export function rankTasks(graph: Graph, path: Float64Array): Ranked {
  const order = Int32Array.from(path.keys()).sort((a, b) => path[b] - path[a] || a - b);
  const [rank, reach] = [new Int32Array(graph.tasks), new Int32Array(graph.tasks)];
  // Overtaking may cost the longest path a little, and no more. Priorities that are not above 0 allow none.
  const slack = path[order[0]] / 32;
  for (let place = 0, best = 0; place < graph.tasks; place++) {
    const task = order[place];
    while (slack > 0 && path[order[best]] > path[task] + slack) best++;
    rank[task] = place;
    reach[task] = slack > 0 ? best : place;
  }
  const roots = order.filter((task) => graph.predecessorCount[task] === 0);

  const { operation, operandStart, operands, successorStart, successors, predecessorCount, sources } = graph;
  const own = {
    operation,
    operandStart,
    operands,
    successorStart,
    successors,
    predecessorCount,
    ...(sources && { sources }),
  };
  const more = { order, rank, reach, roots };
  const take = sharedInts([...Object.values(own), ...Object.values(more)].map(({ length }) => length));
  const share = <T extends Record<string, Int32Array>>(arrays: T): T => {
    const copies = Object.entries(arrays).map(([name, array]) => {
      const copy = take();
      copy.set(array);
      return [name, copy];
    });
    return Object.fromEntries(copies) as T;
  };
  const access = new Uint8Array(new SharedArrayBuffer(graph.access.length));
  access.set(graph.access);
  return { graph: { ...graph, ...share(own), access }, ...share(more) };
}

const known = new WeakMap<Graph, { weights: Weights; result: Ranked }>();

/** A graph that runs again with the same named weights is ranked only once. */
export function ranked(graph: Graph, weights: Weights): Ranked {
  const before = known.get(graph);
  if (typeof weights === 'string' && before?.weights === weights) return before.result;
  const result = rankTasks(graph, priorities(graph, weights));
  known.set(graph, { weights, result });
  return result;
}
