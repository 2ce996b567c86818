import {
  MICROSECONDS_PER_MS,
  NETWORK_EVENTS,
  readEvents,
  threadsOf,
  type TraceEvent,
} from '../trace-events.js';
import { counted, distance, rounded } from '../verdict.js';
import { timelineSections } from './gantt.js';
import { figuresSection, MILLISECONDS, page } from './page.js';
import { distinct, MAX_LABEL } from './tasks.js';
import { formatNumber, percent, printable } from './text.js';
import { kernelTotals, type Timeline } from './timeline.js';

/** Threads that are busy for this share of a run could gain at most a third from a better order. */
const MOSTLY_BUSY = 0.75;

/** The Gantt chart of a real run, from its Chrome trace. A trace holds no dependencies, so no path is marked. */
export async function tracePage(
  trace: unknown,
  { title = 'Trace of a run' }: { readonly title?: string } = {},
): Promise<string> {
  const events = readEvents(trace);
  const timeline = toTimeline(events);
  const { start, processors, makespan } = timeline;
  const work = kernelTotals(timeline).reduce((sum, { time }) => sum + time, 0);
  const facts = [
    ['tasks', String(start.length)],
    ['threads', String(processors)],
    ['elapsed', `${formatNumber(makespan)} ms`],
    ['time in tasks', `${formatNumber(work)} ms`],
    ['busy', percent(work, makespan * processors)],
  ] as const;
  return page(
    { title, verdict: traceVerdict(events, makespan), time: MILLISECONDS },
    (await timelineSections(timeline)) + figuresSection(facts),
  );
}

/** Without dependencies, the only bounds are the work shared evenly and the longest task. */
function traceVerdict(events: TraceEvent[], makespan: number): string {
  const tasks = events.filter(({ cat }) => !NETWORK_EVENTS.includes(cat));
  const work = tasks.reduce((sum, { dur }) => sum + dur, 0) / MICROSECONDS_PER_MS;
  if (work === 0) return `This run took ${rounded(makespan)} ms, and none of that went into tasks.`;
  const threads = threadsOf(tasks).names.length;
  const longest = tasks.reduce((most, { dur }) => Math.max(most, dur), 0) / MICROSECONDS_PER_MS;
  const least = Math.max(work / threads, longest);
  const busy = percent(work, makespan * threads);
  const cause =
    work >= MOSTLY_BUSY * makespan * threads
      ? `The amount of work limits it: ${busy} of the threads' time went into tasks.`
      : longest >= MOSTLY_BUSY * makespan
        ? `One long task limits it: that alone took ${rounded(longest)} ms.`
        : `Waiting limits it: only ${busy} of the threads' time went into tasks. A trace does not say what they waited for.`;
  return (
    `On ${counted(threads, 'thread')} this run took ${rounded(makespan)} ms, which is ` +
    `${distance(makespan, least)} with tasks of these lengths. ${cause}`
  );
}

function toTimeline(events: TraceEvent[]): Timeline {
  const origin = events.reduce((first, { ts }) => Math.min(first, ts), Infinity);
  const { names, rowOf } = threadsOf(events);
  const end = Float64Array.from(events, ({ ts, dur }) => (ts - origin + dur) / MICROSECONDS_PER_MS);
  const { kernels, index } = distinct(events.map(({ cat }) => cat));
  return {
    processors: names.length,
    makespan: end.reduce((last, time) => Math.max(last, time)),
    start: Float64Array.from(events, ({ ts }) => (ts - origin) / MICROSECONDS_PER_MS),
    end,
    processor: Int32Array.from(events, rowOf),
    kernels,
    kernel: index,
    label: (task) => printable(events[task].name, MAX_LABEL),
    worker: 'thread',
    rowName: (k) => names[k],
    unit: ' ms',
    critical: [],
  };
}
