/** A simulation in words, for the terminal and the page alike. */
import { formatNumber } from '../format.js';
import { FEWEST_UP_TO, ROUNDING, type Analysis } from './analysis.js';
import type { Model } from './model.js';
import type { Optimum } from './optimum.js';
import type { SimulateFlags } from './request.js';

export interface Simulation extends Analysis {
  model: Model;
  flags: SimulateFlags;
  /** What one unit of time is. */
  unit: string;
  optimum?: Optimum;
}

type Fact = [label: string, value: string];

const POLICIES = { max: 'longest path first', min: 'shortest path first', random: 'in random order' };

export const formatTime = (time: number): string =>
  Number.isSafeInteger(time) ? String(time) : formatNumber(time, 7);

const percent = (fraction: number): string => `${formatNumber(100 * fraction, 3)}%`;

/** Undefined where there is no work. */
export function speedup({ bounds, schedule }: Analysis): { speedup?: number; efficiency?: number } {
  if (schedule.makespan === 0) return {};
  const ratio = bounds.work / schedule.makespan;
  return { speedup: ratio, efficiency: ratio / schedule.processors };
}

function describeSchedule({ processors, schedule, policy = 'max' }: SimulateFlags): string {
  const unlimited = `as ${schedule === 'alap' ? 'late' : 'soon'} as possible`;
  const order = processors ? `list, ${POLICIES[policy]}` : unlimited;
  return schedule?.startsWith('sync') ? `${order}, between the barriers of ${schedule}` : order;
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
    ['search', `over ${searched}${optimum.solver === 'highs' ? ', by HiGHS' : ''}`],
    optimum.proved
      ? ['optimum', `${found}, proved`]
      : ['best found', `${found}, not proved optimal in the time limit; none is under ${bound}`],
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

function describeFewest({ fewest }: Simulation): string {
  if (!fewest) return `not sought above ${FEWEST_UP_TO} tasks`;
  const { listSchedule, lowerBound } = fewest;
  const rest =
    lowerBound < listSchedule ? `no schedule does with under ${lowerBound}` : 'no schedule does with fewer';
  return `the list schedule reaches the critical path with ${listSchedule}; ${rest}`;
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
    ['weights', unit],
    ['work', formatTime(bounds.work)],
    ['critical path', formatTime(bounds.criticalPath)],
    ['processors', flags.processors ? String(flags.processors) : `unlimited, ${schedule.processors} used`],
    ['schedule', describeSchedule(flags)],
    ['makespan', formatTime(schedule.makespan)],
    ...gains,
    ...(flags.processors ? boundFacts(simulation) : []),
    ['fewest processors', describeFewest(simulation)],
    ...verdict(simulation),
  ];
}
