import type { Optimum } from './result.js';

/** Sums of fractional weights carry rounding error, so makespans this close, relatively, count as equal. */
const TOLERANCE = 1e-9;

export type Solution = Pick<Optimum, 'schedule' | 'graph' | 'list'>;

/** What a search knows so far: its best solution, and a bound on all others. */
export class Incumbent {
  lowerBound = 0;

  /** Some shortest schedule starts every task at a multiple of `unit`. It is 0 if no such number is known. */
  constructor(
    public best: Solution,
    readonly unit: number,
  ) {}

  get makespan(): number {
    return this.best.schedule.makespan;
  }

  /** The longest makespan that would be an improvement. */
  get target(): number {
    return this.unit ? this.makespan - this.unit : this.makespan * (1 - TOLERANCE);
  }

  get proved(): boolean {
    return this.lowerBound >= this.target + this.unit;
  }

  offer(solution: Solution): void {
    if (solution.schedule.makespan < this.makespan) this.best = solution;
  }

  result(processors: number): Optimum {
    const { best, makespan, proved } = this;
    const lowerBound = proved ? makespan : this.lowerBound;
    return { makespan, lowerBound, proved, ...best, schedule: { ...best.schedule, processors } };
  }
}

/** The greatest common divisor of whole weights, or 0 if they are not whole or too large to add up exactly. */
export function commonUnit(weight: Float64Array, processors: number): number {
  let [unit, work] = [0, 0];
  for (let rest of weight) {
    if (!Number.isInteger(rest)) return 0;
    work += rest;
    while (rest > 0) [unit, rest] = [rest, unit % rest];
  }
  return 4 * processors * work <= Number.MAX_SAFE_INTEGER ? unit : 0;
}
