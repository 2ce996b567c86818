import type { Graph } from '@tilewise/dag';
import { type Bounds, boundsFor } from './bounds.js';
import { show, TilewiseError } from './error.js';
import { checkProcessors, type WeightOptions, weightsOf } from './inputs.js';
import { countProcessors } from './processors.js';
import { type ListOptions, listSchedule, readyQueue } from './schedulers.js';
import { simulate } from './simulate.js';

export interface CurveOptions extends Omit<ListOptions, 'processors'> {
  processors: readonly number[];
}

export interface CurvePoint {
  readonly processors: number;
  readonly makespan: number;
  readonly bounds: Bounds;
}

// Sums of the same weights in two orders can differ by rounding.
const ROUNDING = 1e-10;

/** The list schedule's makespan and the bounds, for each number of processors. Of `speeds`, it takes the fastest. */
export function speedupCurve(graph: Graph, options: CurveOptions): CurvePoint[] {
  if (!Array.isArray(options.processors)) {
    throw new TilewiseError('OPTION', `processors must be an array; received ${show(options.processors)}.`);
  }
  options.processors.forEach(checkProcessors);
  const available = options.speeds === undefined ? Infinity : countProcessors({ speeds: options.speeds });
  const fastestFirst = options.speeds && [...options.speeds].sort((a, b) => b - a);
  const boundsOn = boundsFor(graph, weightsOf(graph, options.weights));
  return options.processors.map((processors) => {
    if (processors > available) {
      throw new TilewiseError(
        'OPTION',
        `processors has ${processors}, but there are only ${available} speeds.`,
      );
    }
    const speeds = fastestFirst?.slice(0, processors);
    const { makespan } = listSchedule(graph, { ...options, processors, speeds });
    return { processors, makespan, bounds: boundsOn(processors, speeds) };
  });
}

/**
 * Brackets the fewest processors that reach the critical path. Fewer than `lowerBound` cannot, by the two-ended
 * bound, and `listSchedule` is the first number on which the 'max' list schedule does.
 */
export function fewestProcessors(
  graph: Graph,
  { weights }: WeightOptions = {},
): { lowerBound: number; listSchedule: number } {
  const weight = weightsOf(graph, weights);
  const boundsOn = boundsFor(graph, weight);
  const target = boundsOn(1).criticalPath * (1 + ROUNDING);
  let lowerBound = 1;
  for (let enough = graph.tasks; lowerBound < enough;) {
    const middle = (lowerBound + enough) >> 1;
    if (boundsOn(middle).twoEnded <= target) enough = middle;
    else lowerBound = middle + 1;
  }
  // One more processor can lengthen a list schedule, so bisection could miss the first.
  const ready = readyQueue(graph, weight);
  let processors = lowerBound;
  while (processors < graph.tasks && simulate(graph, weight, processors, ready).makespan > target)
    processors++;
  return { lowerBound, listSchedule: processors };
}
