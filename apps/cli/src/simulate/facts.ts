/** A simulation in words, for the terminal and the page alike. */
import { formatNumber } from '../format.js';
import { FEWEST_UP_TO, ROUNDING, type Analysis } from './analysis.js';
import type { Model } from './model.js';
import type { Optimum } from './optimum.js';
import type { SimulateFlags } from './request.js';

/** What one unit of time is: in a few words, and in a sentence. */
export interface Unit {
  name: string;
  meaning: string;
}

export interface Simulation extends Analysis {
  model: Model;
  flags: SimulateFlags;
  unit: Unit;
  optimum?: Optimum;
}

/** A page prints the meaning beside the value. It knows those of the simulator's own terms. */
export type Fact = [label: string, value: string, meaning?: string];

const POLICIES = { max: 'longest path first', min: 'shortest path first', random: 'in random order' };

export const formatTime = (time: number): string =>
  Number.isSafeInteger(time) ? String(time) : formatNumber(time, 7);

const percent = (fraction: number): string => `${formatNumber(100 * fraction, 3)}%`;

/** Undefined where there is no work. */
export function speedup({ bounds, schedule }: Analysis): { speedup?: number; efficiency?: number } {
  if (schedule.makespan === 0) return {};
  const ratio = bounds.work / schedule.makespan;
  const totalSpeed = schedule.speeds?.reduce((sum, speed) => sum + speed) ?? schedule.processors;
  return { speedup: ratio, efficiency: ratio / totalSpeed };
}

export function describeSchedule({ processors, schedule, policy = 'max' }: SimulateFlags): Fact {
  const late = schedule === 'alap';
  const order = processors ? `list, ${POLICIES[policy]}` : `as ${late ? 'late' : 'soon'} as possible`;
  const meaning = processors
    ? 'In a list schedule no processor idles while a task is ready. The path of a task is the longest chain from it to the end.'
    : late
      ? 'ALAP: each task starts as late as it can without delaying the end.'
      : 'ASAP: each task starts the moment that those it waits for have ended.';
  if (!schedule?.startsWith('sync')) return ['schedule', order, meaning];
  const barrier = 'At a barrier, all earlier tasks must end before any later one starts.';
  return ['schedule', `${order}, between the barriers of ${schedule}`, `${meaning} ${barrier}`];
}

export function describeSpeeds({ speeds }: SimulateFlags): Fact[] {
  if (!speeds) return [];
  const counts = new Map<number, number>();
  for (const speed of speeds) counts.set(speed, (counts.get(speed) ?? 0) + 1);
  return [['speeds', [...counts].map(([speed, count]) => `${count} of speed ${speed}`).join(', ')]];
}

/** How a makespan stands to the best possible, which lies between `least` and `most`. */
function distance(makespan: number, least: number, most: number, scope: string): string {
  const meet = (time: number): boolean => time - least <= ROUNDING * time;
  if (meet(makespan)) return `a makespan of ${formatTime(makespan)} is the best possible ${scope}`;
  const excess = percent(makespan / least - 1);
  return `a makespan of ${formatTime(makespan)} is ${meet(most) ? '' : 'at most '}${excess} longer than the best possible ${scope}`;
}

function verdict({ model, schedule, least, optimum, flags }: Simulation): Fact[] {
  const { makespan } = schedule;
  const own = model.table ? 'with this tree' : 'for this graph';
  if (!optimum) return flags.processors ? [['verdict', distance(makespan, least, makespan, own)]] : [];
  const [found, bound] = [optimum.makespan, optimum.lowerBound].map(formatTime);
  const searched =
    optimum.scope === 'all-trees'
      ? 'all trees with TT kernels, and all their schedules'
      : `all schedules of this ${model.table ? 'tree alone; leave out --tree to search all trees' : 'graph'}`;
  const scope = optimum.scope === 'all-trees' ? 'with any tree' : own;
  return [
    [
      'search',
      `over ${searched}${optimum.solver === 'highs' ? ', by HiGHS' : ''}`,
      'What the search for the shortest schedule covered.',
    ],
    optimum.proved
      ? ['optimum', `${found}, proved`, 'The makespan of the best schedule. None is shorter.']
      : [
          'best found',
          `${found}, not proved optimal in the time limit; none is under ${bound}`,
          'The shortest makespan that the search found before it stopped.',
        ],
    ['verdict', distance(makespan, optimum.lowerBound, Math.min(makespan, optimum.makespan), scope)],
  ];
}

function boundFacts({ bounds, model }: Simulation): Fact[] {
  return [
    ['rooftop bound', formatTime(bounds.rooftop)],
    ['ALAP bound', `${formatTime(bounds.alap)} (lost area ${formatTime(bounds.lostArea)})`],
    ['two-ended bound', formatTime(bounds.twoEnded)],
    [
      'guarantee',
      `${formatTime(bounds.guarantee)} (no list schedule ${model.synchronised ? 'without barriers ' : ''}takes longer)`,
    ],
  ];
}

function describeFewest({ fewest, flags }: Simulation): Fact[] {
  if (!fewest) return flags.speeds ? [] : [['fewest processors', `not sought above ${FEWEST_UP_TO} tasks`]];
  const { listSchedule, lowerBound } = fewest;
  const rest =
    lowerBound < listSchedule ? `no schedule does with under ${lowerBound}` : 'no schedule does with fewer';
  return [['fewest processors', `the list schedule reaches the critical path with ${listSchedule}; ${rest}`]];
}

export function facts(simulation: Simulation): Fact[] {
  const { tasks, bounds, schedule, flags, unit } = simulation;
  const gain = speedup(simulation);
  const gains: Fact[] =
    gain.speedup && gain.efficiency
      ? [
          ['speed-up', formatNumber(gain.speedup, 4)],
          ['efficiency', percent(gain.efficiency)],
        ]
      : [];
  return [
    ['tasks', String(tasks)],
    ['weights', unit.name],
    ['work', formatTime(bounds.work)],
    ['critical path', formatTime(bounds.criticalPath)],
    ['processors', flags.processors ? String(flags.processors) : `unlimited, ${schedule.processors} used`],
    ...describeSpeeds(flags),
    describeSchedule(flags),
    ['makespan', formatTime(schedule.makespan)],
    ...gains,
    ...(flags.processors ? boundFacts(simulation) : []),
    ...describeFewest(simulation),
    ...verdict(simulation),
  ];
}
