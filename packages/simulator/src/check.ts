/** Judges a schedule from the definition alone. It shares no logic with the schedulers. */
import type { Graph } from '@tilewise/dag';
import { type WeightOptions, weightsOf } from './inputs.js';
import { countProcessors } from './processors.js';
import type { Schedule } from './schedule.js';

const MOST_REPORTED = 100;

export interface CheckOptions extends WeightOptions {
  /** The speed of each processor. By default the schedule's own, or else 1. */
  speeds?: readonly number[];
}

/** What is wrong with a schedule, up to 100 faults. A valid one gives an empty list. */
export function checkSchedule(
  graph: Graph,
  schedule: Schedule,
  { weights, speeds = schedule.speeds }: CheckOptions = {},
): string[] {
  if (speeds !== undefined) countProcessors({ speeds });
  const found: string[] = [];
  for (const fault of faults(graph, { ...schedule, speeds }, weightsOf(graph, weights))) {
    if (found.push(fault) === MOST_REPORTED) break;
  }
  return found;
}

function* faults(graph: Graph, schedule: Schedule, weight: Float64Array): Generator<string> {
  const { processors, speeds, makespan, start, end, processor } = schedule;
  if (speeds && speeds.length !== processors) {
    yield `The schedule has ${processors} processors, but there are ${speeds.length} speeds.`;
    return;
  }
  if ([start, end, processor].some((column) => column?.length !== graph.tasks)) {
    yield `The schedule must give a start, an end and a processor for each of ${graph.tasks} tasks.`;
    return;
  }
  const latest = end.reduce((most, time) => Math.max(most, time), 0);
  if (makespan !== latest) yield `The makespan is given as ${makespan}, but the last task ends at ${latest}.`;
  // A duration is a difference of two rounded times.
  const rounding = Number.isFinite(latest) ? 4 * Number.EPSILON * latest : 0;

  const busy: number[] = [];
  for (let task = 0; task < graph.tasks; task++) {
    if (!(start[task] >= 0)) yield `Task ${task} starts at ${start[task]}.`;
    const place = processor[task];
    const speed = speeds?.[place] ?? 1;
    if (!(Math.abs(end[task] - start[task] - weight[task] / speed) <= rounding)) {
      const pace = speeds ? ` at speed ${speed}` : '';
      yield `Task ${task} weighs ${weight[task]}, but runs from ${start[task]} to ${end[task]}${pace}.`;
    }
    if (!(Number.isInteger(place) && place >= (weight[task] > 0 ? 0 : -1) && place < processors)) {
      yield `Task ${task} is on processor ${place}, which is not one of the ${processors}.`;
    } else if (end[task] > start[task] && weight[task] > 0) busy.push(task);
    for (let edge = graph.successorStart[task]; edge < graph.successorStart[task + 1]; edge++) {
      const next = graph.successors[edge];
      if (start[next] >= end[task]) continue;
      yield `Task ${next} starts at ${start[next]}, but must wait for task ${task}, which ends at ${end[task]}.`;
    }
  }

  busy.sort((a, b) => processor[a] - processor[b] || start[a] - start[b]);
  for (let k = 1; k < busy.length; k++) {
    const [first, second] = [busy[k - 1], busy[k]];
    if (processor[first] !== processor[second] || start[second] >= end[first]) continue;
    yield `Tasks ${first} and ${second} overlap on processor ${processor[first]} at ${start[second]}.`;
  }
}
