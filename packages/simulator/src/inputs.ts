import { type Graph, taskWeights, type Weights } from '@tilewise/dag';
import { show, TilewiseError } from './error.js';

export interface WeightOptions {
  /** By default the graph's own, if it came from `graphFromJson`, and otherwise 'flops'. */
  weights?: Weights;
}

/** A graph that knows what its tasks weigh. */
export interface WeightedGraph extends Graph {
  readonly weights?: Float64Array;
}

export function weightsOf(graph: WeightedGraph, weights: Weights = graph.weights ?? 'flops'): Float64Array {
  const weight = taskWeights(graph, weights);
  if (sum(weight) < Infinity) return weight;
  throw new TilewiseError('OPTION', 'The sum of the weights overflows. Give them in a larger unit.');
}

export function sum(values: Float64Array): number {
  let total = 0;
  for (let k = 0; k < values.length; k++) total += values[k];
  return total;
}

export function checkProcessors(processors: number): void {
  if (Number.isSafeInteger(processors) && processors >= 1) return;
  throw new TilewiseError(
    'OPTION',
    `processors must be a whole number, 1 or more; received ${show(processors)}.`,
  );
}
