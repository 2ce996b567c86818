/** The sentences that open a simulation, in the terminal and on the page. */
import { bounds, listSchedule, verdict } from '@tilewise/simulator';
import { formatNumber } from '../format.js';
import { ROUNDING } from './analysis.js';
import { formatTime, type Simulation } from './facts.js';
import type { SimulateFlags } from './request.js';
import { best } from './trees.js';

/** For a terminal of 100 columns. */
const LINE = /(.{1,100})(?: +|$)/g;

export const wrapped = (text: string): string => text.replace(LINE, '$1\n').trimEnd();

function brief(time: number, { weights }: SimulateFlags): string {
  const digits = time >= 1000 ? formatTime(Math.round(time)) : formatNumber(time, 4);
  return weights === 'measured' ? `${digits} s` : digits;
}

/** Changes to the request that would shorten the schedule. */
function shortcuts({ model, schedule, flags }: Simulation): string[] {
  const { processors, speeds, policy = 'max', seed } = flags;
  const shorter = (words: string, changes: Parameters<typeof listSchedule>[1]): string[] => {
    const options = { processors, speeds, policy, seed, weights: model.weights, ...changes };
    const { makespan } = listSchedule(model.synchronised ?? model.graph, options);
    return makespan < schedule.makespan * (1 - ROUNDING) ? [`${words} ${brief(makespan, flags)}.`] : [];
  };
  const top = speeds?.reduce((most, speed) => Math.max(most, speed));
  const fast = speeds?.filter((speed) => speed === top) ?? [];
  return [
    ...(speeds && fast.length < speeds.length
      ? shorter(`The slower processors do harm: the fastest ${fast.length} alone would take`, {
          processors: fast.length,
          speeds: fast,
        })
      : []),
    ...(policy === 'max' ? [] : shorter('With the longest path first it would take', { policy: 'max' })),
  ];
}

/** With `--optimal` it judges the best schedule found, which is also the one that a page draws. */
export function openingVerdict(simulation: Simulation): string {
  const { model, schedule, optimum, least, flags } = simulation;
  const { weights, synchronised, comparison } = model;
  const unit = flags.weights === 'measured' ? 's' : undefined;
  const own = synchronised
    ? 'without barriers'
    : model.table || comparison
      ? 'with this tree'
      : 'for this graph';
  const machine = { processors: Math.max(1, schedule.processors), speeds: flags.speeds, weights };
  const trees = comparison
    ? [`Of the ${comparison.length} trees compared, none is faster than ${best(comparison).name}.`]
    : [];
  if (!optimum) {
    const withBarriers = synchronised && bounds(synchronised, machine);
    const judged = verdict(schedule, simulation.bounds, { unit, least, scope: own, withBarriers });
    return [judged, ...trees, ...shortcuts(simulation)].join(' ');
  }
  const limits = bounds(optimum.graph, { processors: Math.max(1, optimum.schedule.processors), weights });
  const scope = optimum.scope === 'all-trees' ? 'with any tree' : own;
  return [
    verdict(optimum.schedule, limits, { unit, least: optimum.lowerBound, scope }),
    ...(optimum.schedule.makespan < schedule.makespan
      ? [`The search found it; without the search, the schedule takes ${brief(schedule.makespan, flags)}.`]
      : []),
    ...trees,
  ].join(' ');
}
