/** A real run as a schedule of its graph. The events of a trace are named by the labels of the tasks. */
import { type Graph, taskLabel } from '@tilewise/dag';
import { show, TilewiseError } from './error.js';
import type { Schedule } from './schedule.js';
import {
  MICROSECONDS_PER_MS,
  NETWORK_EVENTS,
  readEvents,
  threadsOf,
  type TraceEvent,
} from './trace-events.js';

/** Times are in milliseconds, from the start of the graph's first task. */
export interface MeasuredRun {
  /** Its processors are the threads of the run. */
  readonly schedule: Schedule;
  /** How long each task took. Barriers weigh 0. */
  readonly weights: Float64Array;
  /** The barriers that the run met between its first task and its last, whether or not the graph has them. */
  readonly barriers: number;
  /** The other events that are not tasks of the graph, such as those of further graphs of the same call. */
  readonly otherEvents: number;
}

/** What a call may add to an algorithm's graph, to move tiles in and out while the threads work. */
const MOVES = ['copy', 'transfer', 'transferChecked', 'transferMirrored'];

/** In milliseconds: a trace rounds its times, and a browser blurs the clock of each thread by up to 0.1. */
const ROUNDING = 0.001;
const CLOCK_SKEW = 0.1;

/** A larger thread id is the operating system's, not the runtime's. */
const MOST_THREADS = 1024;

function refuse(cause: string): never {
  throw new TilewiseError('SHAPE', `The trace is of another graph: ${cause}.`);
}

/** Finds each task of `graph` in `trace`, by its entry in `labels` or else by dag's `taskLabel`. */
export function matchTrace(
  graph: Graph,
  trace: unknown,
  { labels }: { readonly labels?: readonly string[] } = {},
): MeasuredRun {
  if (labels && labels.length !== graph.tasks) {
    throw new TilewiseError('SHAPE', `There are ${labels.length} labels for ${graph.tasks} tasks.`);
  }
  const label = (task: number): string => labels?.[task] ?? taskLabel(graph, task);
  const events = readEvents(trace).sort((a, b) => a.ts - b.ts);
  if (events.some(({ cat }) => NETWORK_EVENTS.includes(cat)) && graph.grids.length > 0) {
    refuse('it has messages, so it shows only one rank of a run across several');
  }
  const matched = eventsOfTasks(graph, events, label);
  const taken = new Set(matched);
  const [first, last] = matched.reduce(
    ([from, to], event) =>
      event ? [Math.min(from, event.ts), Math.max(to, event.ts + event.dur)] : [from, to],
    [Infinity, -Infinity],
  );
  const during = ({ ts, dur }: TraceEvent): boolean => ts + dur / 2 > first && ts + dur / 2 < last;
  const rest = events.filter((event) => !taken.has(event));
  const others = rest.filter(({ cat }) => cat !== 'barrier');
  checkNotLarger(graph, others);
  // The graphs of one call run one after another, so what ran meanwhile was part of the same graph.
  const strangers = others.filter((event) => during(event) && !MOVES.includes(event.cat));
  if (strangers.length > 0) {
    refuse(
      `${strangers.length} of the tasks that ran are not in this one, such as ${show(strangers[0].name)}`,
    );
  }

  const { threads, rowOf } = runThreads(graph, events);
  const start = Float64Array.from(matched, (event) => (event ? (event.ts - first) / MICROSECONDS_PER_MS : 0));
  const end = start.map((time, task) => time + (matched[task]?.dur ?? 0) / MICROSECONDS_PER_MS);
  const processor = Int32Array.from(matched, (event) => (event ? rowOf(event) : -1));
  const makespan = end.reduce((latest, time) => Math.max(latest, time), 0);
  const schedule = { processors: threads, makespan, start, end, processor };
  followEdges(graph, schedule, label);
  return {
    schedule,
    weights: end.map((time, task) => time - start[task]),
    barriers: rest.filter((event) => event.cat === 'barrier' && during(event)).length,
    otherEvents: others.length,
  };
}

/** The runtime counts its threads from 0, so a gap among the ids is a thread that got no task. */
function runThreads(
  graph: Graph,
  events: readonly TraceEvent[],
): { threads: number; rowOf(event: TraceEvent): number } {
  const numbered = ({ pid, tid }: TraceEvent): boolean =>
    pid === 0 && tid === tid >>> 0 && tid < MOST_THREADS;
  if (graph.grids.length > 0 && events.every(numbered)) {
    return { threads: events.reduce((most, { tid }) => Math.max(most, tid + 1), 0), rowOf: ({ tid }) => tid };
  }
  const { names, rowOf } = threadsOf(events);
  return { threads: names.length, rowOf };
}

/** Tasks that share a label change the same tile, so they ran in program order. Barriers get no event. */
function eventsOfTasks(
  graph: Graph,
  events: readonly TraceEvent[],
  label: (task: number) => string,
): (TraceEvent | undefined)[] {
  const byName = new Map<string, TraceEvent[]>();
  for (let k = events.length - 1; k >= 0; k--) {
    if (!byName.has(events[k].name)) byName.set(events[k].name, []);
    byName.get(events[k].name)!.push(events[k]);
  }
  const missing: number[] = [];
  let sought = 0;
  const matched = Array.from(graph.operation, (operation, task) => {
    if (graph.operations[operation].kernel === 'barrier') return undefined;
    const event = byName.get(label(task))?.pop();
    if (!event) missing.push(task);
    sought++;
    return event;
  });
  if (missing.length === 0) return matched;
  return refuse(
    `it lacks ${missing.length} of this one's ${sought} tasks, such as ${show(label(missing[0]))}`,
  );
}

/** The tasks of a small matrix can all be found in the run of a larger one, even before any other. */
function checkNotLarger({ grids, operations }: Graph, others: readonly TraceEvent[]): void {
  const kernels = new Set(operations.map(({ kernel }) => kernel));
  const layouts = new Map(grids.map((grid) => [grid.name, grid]));
  for (const { name, cat } of others) {
    const [, matrix, row, col] = /^\S+ (\w+)\((\d+),(\d+)\)/.exec(name) ?? [];
    const grid = kernels.has(cat) ? layouts.get(matrix) : undefined;
    if (grid && (Number(row) >= grid.rows || Number(col) >= grid.cols)) {
      refuse(`its task ${show(name)} lies outside the ${grid.rows} x ${grid.cols} tiles of this one`);
    }
  }
}

/** Checks that the run kept every dependency, and sets each barrier at the end of the last task before it. */
function followEdges(
  graph: Graph,
  { start, end, processor }: Schedule,
  label: (task: number) => string,
): void {
  /** For a barrier, that last task. */
  const cause = Int32Array.from(processor.keys());
  for (let task = 0; task < graph.tasks; task++) {
    for (const next of graph.successors.subarray(
      graph.successorStart[task],
      graph.successorStart[task + 1],
    )) {
      if (processor[next] < 0) {
        if (end[task] < end[next]) continue;
        start[next] = end[next] = end[task];
        cause[next] = cause[task];
      } else if (
        end[task] - start[next] >
        (processor[cause[task]] === processor[next] ? ROUNDING : CLOCK_SKEW)
      ) {
        const link = cause[task] === task ? 'must wait for' : 'must wait at a barrier for';
        refuse(`here ${show(label(next))} ${link} ${show(label(cause[task]))}, but in the run it did not`);
      }
    }
  }
}
