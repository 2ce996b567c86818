/** The schedule of a model, and what to judge it by. */
import { taskWeights, type Graph } from '@tilewise/dag';
import * as simulator from '@tilewise/simulator';
import type { Model } from './model.js';
import type { SimulateFlags } from './request.js';

/** Finding the fewest processors takes many schedules, so larger graphs go without. */
export const FEWEST_UP_TO = 100_000;

/** Sums of the same weights in different orders differ by less than this, relatively. */
export const ROUNDING = 1e-12;

export interface Analysis {
  tasks: number;
  schedule: simulator.Schedule;
  /** These hold for every schedule, so they are those of the graph without a synchronised one's barriers. */
  bounds: ReturnType<typeof simulator.bounds>;
  /** No schedule on these processors is shorter. */
  least: number;
  /** Sought only for processors of speed 1. */
  fewest?: ReturnType<typeof simulator.fewestProcessors>;
}

/** Barriers and copies only arrange the work. */
function kernelCalls(graph: Graph): number {
  return taskWeights(graph, 'unit').reduce((sum, weight) => sum + weight, 0);
}

export function barriersOf({ operation, operations }: Graph): number {
  return operation.filter((index) => operations[index].kernel === 'barrier').length;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** Some best schedule takes a sum of weights, so with whole weights it takes a multiple of their divisor. */
function roundUp(bound: number, weights: Float64Array): number {
  const step = weights.every(Number.isSafeInteger) ? weights.reduce(gcd, 0) : 0;
  return step === 0 ? bound : step * Math.ceil((bound / step) * (1 - ROUNDING));
}

export function analyse({ graph, synchronised, weights, labels }: Model, flags: SimulateFlags): Analysis {
  const { processors, speeds, policy, seed } = flags;
  const unlimited = flags.schedule === 'alap' ? simulator.alapSchedule : simulator.asapSchedule;
  const schedule = processors
    ? simulator.listSchedule(synchronised ?? graph, { processors, speeds, weights, policy, seed })
    : unlimited(synchronised ?? graph, { weights });
  const bounds = simulator.bounds(graph, { processors: Math.max(1, schedule.processors), speeds, weights });
  const least = Math.max(bounds.rooftop, bounds.alap, bounds.twoEnded);
  const alike = speeds?.every((speed) => speed === 1) ?? true;
  return {
    tasks: labels ? graph.tasks : kernelCalls(graph),
    schedule,
    bounds,
    least: alike ? roundUp(least, taskWeights(graph, weights)) : least,
    fewest: alike && graph.tasks <= FEWEST_UP_TO ? simulator.fewestProcessors(graph, { weights }) : undefined,
  };
}
