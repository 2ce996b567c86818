/**
 * Loop reversal for any graph: a tile takes its commuting updates as their inputs become ready.
 *
 * Taking them strictly in that order ends each run soonest. But an update also holds up whatever will overwrite its
 * inputs, so a second try lets the most urgent of the ready ones go first. The shortest wins, the given order included.
 */
import type { Graph } from '../graph.js';
import { criticalPath, defaultWeights, type Weights } from '../weights.js';
import { type Rehearsal, rehearse } from './rehearsal.js';
import { loosen, type Loosened, tailsOf } from './runs.js';

export interface OrderOptions {
  /** Decides when inputs are ready: 'flops' by default, or 'unit' if a kernel has no flop count. */
  weights?: Weights;
}

export function bestOrder(loosened: Loosened): Rehearsal {
  const [byReadiness, byUrgency] = [rehearse(loosened), rehearse(loosened, tailsOf(loosened))];
  return byUrgency.length < byReadiness.length ? byUrgency : byReadiness;
}

/** The same work, with marked updates in an order that shortens the critical path; failing that, the same graph. */
export function orderUpdates(graph: Graph, options: OrderOptions = {}): Graph {
  const { weights = defaultWeights(graph) } = options;
  const given = criticalPath(graph, weights);
  if (!graph.marks) return graph;
  const { script, length } = bestOrder(loosen(graph, weights));
  return isShorter(length, given) ? script.toGraph(graph) : graph;
}

/** Sums of the same weights in different orders differ by less than this, relatively. */
const ROUNDING = 1e-9;

export const isShorter = (length: number, other: number): boolean => length < other * (1 - ROUNDING);
