/**
 * Bounds on the makespan M of one graph on P processors. No schedule does more work in its first y units of time
 * than ASAP does, nor more in its last x than ALAP does. What is left of P·y and P·x is idle time, so
 *   P·M ≥ work + (P·y − asap(y)) + (P·x − alap(x))   wherever x + y ≤ critical path,
 * for then the two stretches cannot overlap.
 *
 * With unequal speeds, a task can neither start sooner nor advance faster than if all processors were the fastest.
 * So the same holds once time is counted at the top speed, with P = total speed / top speed, which may be a fraction.
 *
 * The guarantee: go back from the last task of a list schedule, each time to the predecessor that ended last. That
 * gives a chain, of weight C ≤ critical path, which runs for a time T ≤ C / lowest speed. Whenever it does not
 * run, its next task is ready, so every processor is busy. Hence work ≥ C + total speed·(M − T), and
 *   M ≤ C / lowest speed + (work − C) / total speed,
 * which grows with C. At speed 1 this is Graham's bound.
 */
import type { Graph } from '@tilewise/dag';
import { heads, tails } from './edges.js';
import { sum, type WeightOptions, weightsOf } from './inputs.js';
import { capacity, countProcessors, type OrSpeeds, type ProcessorOptions } from './processors.js';
import { type Profile, profile } from './profile.js';

/** `work`, `criticalPath` and `lostArea` are weights. The others are times on the processors that were given. */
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
  /** No list schedule is longer than this. With equal speeds it is at most 2 − 1/P times the optimum. */
  readonly guarantee: number;
}

export interface BoundOptions extends WeightOptions, ProcessorOptions {
  processors: number;
}

export function bounds(graph: Graph, options: OrSpeeds<BoundOptions>): Bounds {
  const weight = weightsOf(graph, options.weights);
  const processors = countProcessors(options, sum(weight));
  return boundsFor(graph, weight)(processors, options.speeds);
}

/** Does once what does not depend on the processors. */
export function boundsFor(
  graph: Graph,
  weight: Float64Array,
): (processors: number, speeds?: readonly number[]) => Bounds {
  const opening = profile(heads(graph, weight), weight);
  const closing = profile(tails(graph, weight), weight);
  const work = sum(weight);
  const criticalPath = closing.time[closing.time.length - 1];
  return (processors, speeds) => {
    const { total, fastest, slowest } = capacity(processors, speeds);
    const width = total / fastest;
    const withIdle = (lost: number): number => Math.max(criticalPath / fastest, (work + lost) / total);
    const crowded = closing.running.findIndex((count) => count > width);
    const lostArea = idle(closing, crowded >= 0 ? crowded : closing.time.length - 1, width);
    return {
      work,
      criticalPath,
      rooftop: withIdle(0),
      alap: withIdle(lostArea),
      lostArea,
      twoEnded: withIdle(mostIdle(opening, closing, width, criticalPath)),
      guarantee: criticalPath / slowest + (work - criticalPath) / total,
    };
  };
}

function idle({ time, work }: Profile, k: number, processors: number): number {
  return processors * time[k] - work[k];
}

/**
 * The best x and y, whose sum is at most `span`, a time that no schedule beats. Idle time is linear between a
 * profile's times, so only those need be tried.
 */
export function mostIdle(opening: Profile, closing: Profile, processors: number, span: number): number {
  let [most, mostAtStart] = [0, 0];
  for (let x = closing.time.length - 1, y = 0; x >= 0; x--) {
    const room = span - closing.time[x];
    for (; y < opening.time.length && opening.time[y] <= room; y++) {
      mostAtStart = Math.max(mostAtStart, idle(opening, y, processors));
    }
    most = Math.max(most, mostAtStart + idle(closing, x, processors));
  }
  return most;
}
