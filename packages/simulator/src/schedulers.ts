import { type Graph, priorities } from '@tilewise/dag';
import { type Edges, reversed } from './edges.js';
import { show, TilewiseError } from './error.js';
import { sum, type WeightOptions, weightsOf } from './inputs.js';
import { countProcessors, type OrSpeeds, type ProcessorOptions } from './processors.js';
import { Heap, Lottery, type Queue } from './queues.js';
import type { Schedule } from './schedule.js';
import { simulate } from './simulate.js';

/** Which ready task starts first: that with the longest path to the end, the shortest, or any. */
export type Policy = 'max' | 'min' | 'random';

export interface ListOptions extends WeightOptions, ProcessorOptions {
  processors: number;
  /** 'max' by default. Ties go by program order. */
  policy?: Policy;
  /** For 'random': a whole number below 2³², 0 by default. */
  seed?: number;
}

/** A schedule in which no processor idles while a task is ready. The first task gets the fastest idle one. */
export function listSchedule(graph: Graph, options: OrSpeeds<ListOptions>): Schedule {
  const { weights, policy, seed, speeds } = options;
  const weight = weightsOf(graph, weights);
  const processors = countProcessors(options, sum(weight));
  const schedule = simulate(graph, weight, processors, readyQueue(graph, weight, policy, seed), speeds);
  return { ...schedule, processors, ...(speeds && { speeds: [...speeds] }) };
}

/** Every task as soon as possible, on as many processors as that takes. */
export function asapSchedule(graph: Graph, { weights }: WeightOptions = {}): Schedule {
  return unbounded(graph, weightsOf(graph, weights));
}

/** Every task as late as the critical path allows: the mirror image of ASAP on the reversed graph. */
export function alapSchedule(graph: Graph, { weights }: WeightOptions = {}): Schedule {
  const mirror = unbounded(reversed(graph), weightsOf(graph, weights));
  const reflect = (time: number): number => mirror.makespan - time;
  return { ...mirror, start: mirror.end.map(reflect), end: mirror.start.map(reflect) };
}

/** The queue is empty again after each schedule, so it can serve several. */
export function readyQueue(graph: Graph, weight: Float64Array, policy: Policy = 'max', seed = 0): Queue {
  if (seed !== seed >>> 0) {
    throw new TilewiseError(
      'OPTION',
      `seed must be a whole number from 0 to 2^32 - 1; received ${show(seed)}.`,
    );
  }
  if (policy === 'random') return new Lottery(graph.tasks, seed);
  if (policy !== 'max' && policy !== 'min') {
    throw new TilewiseError('OPTION', `policy must be max, min or random; received ${show(policy)}.`);
  }
  const key = priorities(graph, weight);
  if (policy === 'max') for (let task = 0; task < key.length; task++) key[task] = -key[task];
  return new Heap(key);
}

function unbounded(edges: Edges, weight: Float64Array): Schedule {
  return simulate(edges, weight, Infinity, new Heap(new Float64Array(edges.tasks)));
}
