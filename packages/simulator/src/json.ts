import { type Graph, taskLabel, type Weights } from '@tilewise/dag';
import { type Edges, reversed } from './edges.js';
import { show, TilewiseError } from './error.js';
import { type WeightedGraph, weightsOf } from './inputs.js';
import { type GraphJson, jsonTasks, type TaskJson } from './json-tasks.js';
import { Heap } from './queues.js';

const LONGEST_CYCLE_SHOWN = 12;

/**
 * Reads a graph from parsed JSON. Program order is the order of the list, except that a task is put off until
 * those that it waits for have come. `weights` and `labels` are in program order.
 */
export function graphFromJson(value: unknown): { graph: Graph; weights: Float64Array; labels: string[] } {
  const listed = jsonTasks(value);
  const tasks = programOrder(listed).map((k) => listed[k]);
  const weights = Float64Array.from(tasks, ({ weight }) => weight);
  const kernels = new Map<string, number>();
  const operation = Int32Array.from(tasks, ({ kernel = 'task' }) => {
    if (!kernels.has(kernel)) kernels.set(kernel, kernels.size);
    return kernels.get(kernel)!;
  });
  const graph: WeightedGraph = {
    ...edgesOf(predecessors(tasks)),
    operations: [...kernels.keys()].map((kernel) => ({ kernel, args: {} })),
    operation,
    grids: [],
    operandStart: new Int32Array(tasks.length + 1),
    operands: new Int32Array(0),
    access: new Uint8Array(0),
    spares: new Int32Array(0),
    weights,
  };
  return { graph, weights, labels: tasks.map(({ id, label }) => label ?? String(id)) };
}

/** The tasks, weights and edges of a graph, ready for `JSON.stringify`. Its tiles survive only in the labels. */
export function graphToJson(graph: Graph, weights?: Weights): GraphJson {
  const { successorStart, successors } = reversed(graph);
  const tasks = Array.from(weightsOf(graph, weights), (weight, id) => ({
    id,
    weight,
    kernel: graph.operations[graph.operation[id]].kernel,
    label: taskLabel(graph, id),
    after: [...successors.subarray(successorStart[id], successorStart[id + 1])],
  }));
  return { version: 1, tasks };
}

/** For each task, the positions of those that it waits for. */
function predecessors(tasks: TaskJson[]): number[][] {
  const positions = new Map<string, number>();
  tasks.forEach(({ id }, k) => {
    if (positions.has(String(id))) throw new TilewiseError('FORMAT', `Two tasks have the id ${show(id)}.`);
    positions.set(String(id), k);
  });
  return tasks.map(({ id, after = [] }) => {
    const found = after.map((other) => {
      const position = positions.get(String(other));
      if (position !== undefined) return position;
      throw new TilewiseError(
        'FORMAT',
        `Task ${show(id)} comes after ${show(other)}, but no task has that id.`,
      );
    });
    return [...new Set(found)];
  });
}

function edgesOf(before: number[][]): Edges {
  const successorStart = new Int32Array(before.length + 1);
  before.forEach((list, k) => (successorStart[k + 1] = successorStart[k] + list.length));
  return reversed({ tasks: before.length, successorStart, successors: Int32Array.from(before.flat()) });
}

function programOrder(tasks: TaskJson[]): number[] {
  const before = predecessors(tasks);
  const { successorStart, successors, predecessorCount: waiting } = edgesOf(before);
  const ready = new Heap(new Float64Array(tasks.length));
  waiting.forEach((count, task) => count === 0 && ready.push(task));
  const order: number[] = [];
  while (ready.size > 0) {
    const task = ready.pop();
    order.push(task);
    for (const next of successors.subarray(successorStart[task], successorStart[task + 1])) {
      if (--waiting[next] === 0) ready.push(next);
    }
  }
  if (order.length === tasks.length) return order;

  const ids = cycle(before, waiting).map((task) => show(tasks[task].id));
  const shown = ids.length > LONGEST_CYCLE_SHOWN ? [...ids.slice(0, LONGEST_CYCLE_SHOWN), '...'] : ids;
  throw new TilewiseError('FORMAT', `The tasks form a cycle: ${[...shown, ids[0]].join(' after ')}.`);
}

/** Each task that still waits does so for another that waits, so following them must come round. */
function cycle(before: number[][], waiting: Int32Array): number[] {
  const walk = new Set<number>();
  let task = waiting.findIndex((count) => count > 0);
  while (!walk.has(task)) {
    walk.add(task);
    task = before[task].find((other) => waiting[other] > 0)!;
  }
  const path = [...walk];
  return path.slice(path.indexOf(task));
}
