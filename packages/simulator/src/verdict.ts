/** A schedule judged in plain words, for pages and terminals alike. */
import type { Bounds } from './bounds.js';
import { capacity } from './processors.js';
import type { Schedule } from './schedule.js';

export interface VerdictOptions {
  /** Written after a time, such as 'ms'. By default, 'units of time'. */
  readonly unit?: string;
  /** The best possible makespan is known to lie between these. By default, the two-ended bound and the makespan. */
  readonly least?: number;
  readonly most?: number;
  /** Follows "the best possible", such as 'with any tree'. */
  readonly scope?: string;
  /** If the schedule keeps barriers that `bounds` leaves out: the bounds with them. */
  readonly withBarriers?: Bounds;
}

/** Sums of the same weights in different orders differ by less than this, relatively. */
const ROUNDING = 1e-12;

export const reaches = (bound: number, time: number): boolean => time - bound <= ROUNDING * time;

/** To so many digits, but with all those before the point. */
export const rounded = (value: number, digits = 4): string =>
  String(value >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** How a time stands to the best possible, which lies between `least` and `most`. */
export function distance(time: number, least: number, most = time): string {
  if (reaches(least, time)) return 'the best possible';
  const excess = rounded(100 * (time / least - 1), 3);
  return `${reaches(least, most) ? '' : 'at most '}${excess}% longer than the best possible`;
}

/** What keeps every schedule on these processors from being shorter. */
function limit({ processors, speeds }: Schedule, bounds: Bounds, options: VerdictOptions): string {
  const { unit, withBarriers } = options;
  const time = (value: number): string => (unit ? `${rounded(value)} ${unit}` : rounded(value));
  if (withBarriers && !reaches(bounds.twoEnded, withBarriers.twoEnded)) {
    return (
      'The barriers limit it, by making processors wait for one another: no schedule that keeps them takes under ' +
      `${time(withBarriers.twoEnded)}, and without them that bound is ${time(bounds.twoEnded)}.`
    );
  }
  const { total, fastest, slowest } = capacity(processors, speeds);
  const [chain, share] = [bounds.criticalPath / fastest, bounds.work / total];
  if (reaches(chain, bounds.twoEnded)) {
    return (
      'The longest chain of tasks that wait for one another limits it: that alone takes ' +
      `${time(chain)}${fastest > slowest ? ' on the fastest processor' : ''}, however many processors there are.`
    );
  }
  const waits = reaches(share, bounds.twoEnded)
    ? ''
    : `, and the waits that cannot be avoided near the start and the end raise that to ${time(bounds.twoEnded)}`;
  return `The amount of work limits it: with every processor always busy it would take ${time(share)}${waits}.`;
}

/** Two sentences: how long the schedule takes and how far that can be from the best, and what limits it. */
export function verdict(schedule: Schedule, bounds: Bounds, options: VerdictOptions = {}): string {
  const { makespan, processors, speeds } = schedule;
  if (makespan === 0) return 'No task takes any time, so no schedule could be shorter.';
  const {
    unit = makespan === 1 ? 'unit of time' : 'units of time',
    least = bounds.twoEnded,
    most,
    scope,
  } = options;
  const { fastest, slowest } = capacity(processors, speeds);
  const machine = `${counted(processors, 'processor')}${fastest > slowest ? ' of unequal speed' : ''}`;
  return (
    `On ${machine} this schedule takes ${rounded(makespan)} ${unit}, which is ` +
    `${distance(makespan, least, most)}${scope ? ` ${scope}` : ''}. ${limit(schedule, bounds, options)}`
  );
}

/** The same for a real run beside its simulation, in milliseconds. `bounds` are for the simulated processors. */
export function runVerdict(
  run: Schedule,
  simulated: Schedule,
  bounds: Bounds,
  withBarriers?: Bounds,
): string {
  const real = `On ${counted(run.processors, 'thread')} the real run took ${rounded(run.makespan)} ms`;
  if (simulated.makespan === 0) return `${real}, and none of that went into tasks.`;
  const time = `${rounded(simulated.makespan)} ms`;
  const scope = withBarriers ? ' without barriers' : '';
  const cause = limit(simulated, bounds, { unit: 'ms', withBarriers });
  if (simulated.speeds || simulated.processors !== run.processors) {
    return (
      `${real}. Simulated on ${counted(simulated.processors, 'processor')} with the same task times, it takes ` +
      `${time}, which is ${distance(simulated.makespan, bounds.twoEnded)}${scope}. ${cause}`
    );
  }
  const excess = 100 * (run.makespan / simulated.makespan - 1);
  return (
    `${real}, ${rounded(Math.abs(excess), 3)}% ${excess < 0 ? 'less' : 'more'} than the ${time} of its simulation. ` +
    `With the same task times, the run is ${distance(run.makespan, bounds.twoEnded)}${scope}. ${cause}`
  );
}
