/**
 * Bounds on the makespan M of one graph on P processors. No schedule does more work in its first y units of time
 * than ASAP does, nor more in its last x than ALAP does. What is left of P·y and P·x is idle time, so
 *   P·M ≥ work + (P·y − asap(y)) + (P·x − alap(x))   wherever x + y ≤ critical path,
 * for then the two stretches cannot overlap.
 */
import type { Graph } from '@tilewise/dag';
import { heads, tails } from './edges.js';
import { checkProcessors, sum, type WeightOptions, weightsOf } from './inputs.js';
import { type Profile, profile } from './profile.js';

export interface Bounds {
  /** The sum of the weights. */
  readonly work: number;
  readonly criticalPath: number;
  /** No schedule is shorter than the critical path, or than work / P. */
  readonly rooftop: number;
  /** The thesis's lower bound: the critical path, or (work + lostArea) / P. */
  readonly alap: number;
  /** The idle time at the end of ALAP, back to where it runs more than P tasks. */
  readonly lostArea: number;
  /** The tightest of the lower bounds: it counts the idle time at both ends. */
  readonly twoEnded: number;
  /** No list schedule is longer than this, which is at most 2 − 1/P times the optimum. */
  readonly guarantee: number;
}

export interface BoundOptions extends WeightOptions {
  processors: number;
}

export function bounds(graph: Graph, { processors, weights }: BoundOptions): Bounds {
  checkProcessors(processors);
  return boundsFor(graph, weightsOf(graph, weights))(processors);
}

/** Does once what does not depend on the number of processors. */
export function boundsFor(graph: Graph, weight: Float64Array): (processors: number) => Bounds {
  const opening = profile(heads(graph, weight), weight);
  const closing = profile(tails(graph, weight), weight);
  const work = sum(weight);
  const criticalPath = closing.time[closing.time.length - 1];
  return (processors) => {
    const withIdle = (time: number): number => Math.max(criticalPath, (work + time) / processors);
    const crowded = closing.running.findIndex((count) => count > processors);
    const lostArea = idle(closing, crowded >= 0 ? crowded : closing.time.length - 1, processors);
    return {
      work,
      criticalPath,
      rooftop: withIdle(0),
      alap: withIdle(lostArea),
      lostArea,
      twoEnded: withIdle(mostIdle(opening, closing, processors)),
      guarantee: criticalPath + (work - criticalPath) / processors,
    };
  };
}

function idle({ time, work }: Profile, k: number, processors: number): number {
  return processors * time[k] - work[k];
}

/** The best x and y. Idle time is linear between a profile's times, so only those need be tried. */
function mostIdle(opening: Profile, closing: Profile, processors: number): number {
  const last = closing.time.length - 1;
  let [most, mostAtStart] = [0, 0];
  for (let x = last, y = 0; x >= 0; x--) {
    const room = closing.time[last] - closing.time[x];
    for (; y < opening.time.length && opening.time[y] <= room; y++) {
      mostAtStart = Math.max(mostAtStart, idle(opening, y, processors));
    }
    most = Math.max(most, mostAtStart + idle(closing, x, processors));
  }
  return most;
}
