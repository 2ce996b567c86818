import { TilewiseError } from '../error.js';
import { timelineSections } from './gantt.js';
import { page } from './page.js';
import { distinct, MAX_LABEL } from './tasks.js';
import { formatNumber, percent, printable } from './text.js';
import { kernelTotals, type Timeline } from './timeline.js';

interface TraceEvent {
  name: string;
  cat: string;
  ts: number;
  dur: number;
  pid: number;
  tid: number;
}

/** The Gantt chart of a real run, from its Chrome trace. A trace holds no dependencies, so no path is marked. */
export async function tracePage(
  trace: unknown,
  { title = 'Trace of a run' }: { readonly title?: string } = {},
): Promise<string> {
  const timeline = toTimeline(readEvents(trace));
  const { start, processors, makespan } = timeline;
  const work = kernelTotals(timeline).reduce((sum, { time }) => sum + time, 0);
  const facts = [
    ['tasks', String(start.length)],
    ['threads', String(processors)],
    ['elapsed', `${formatNumber(makespan)} ms`],
    ['time in tasks', `${formatNumber(work)} ms`],
    ['busy', percent(work, makespan * processors)],
  ] as const;
  return page(title, facts, await timelineSections(timeline));
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The complete events (phase X). Metadata, counters and instants take no time and are passed over. */
function readEvents(trace: unknown): TraceEvent[] {
  const list = isRecord(trace) ? trace.traceEvents : trace;
  if (!Array.isArray(list)) {
    throw new TilewiseError('FORMAT', "This is not a Chrome trace: it has no 'traceEvents' array.");
  }
  const events: TraceEvent[] = [];
  for (const [k, event] of list.entries()) {
    const fault = (what: string): Error => new TilewiseError('FORMAT', `Trace event ${k + 1} ${what}.`);
    if (!isRecord(event) || typeof event.ph !== 'string') throw fault("is not an object with a phase, 'ph'");
    if (event.ph === 'B' || event.ph === 'E')
      throw fault('is half of a pair; only complete events (X) are drawn');
    if (event.ph !== 'X') continue;
    const { name, cat = 'task', ts, dur, pid = 0, tid } = event;
    if (typeof name !== 'string' || typeof cat !== 'string') throw fault("needs text for 'name' and 'cat'");
    const number = (field: string, value: unknown): number => {
      if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
      throw fault(`needs a number within ±2^53 for '${field}'`);
    };
    if (number('dur', dur) < 0) throw fault('has a negative duration');
    events.push({
      name,
      cat,
      ts: number('ts', ts),
      dur: number('dur', dur),
      pid: number('pid', pid),
      tid: number('tid', tid),
    });
  }
  if (events.length === 0)
    throw new TilewiseError('FORMAT', 'The trace has no tasks: no event has the phase X.');
  return events;
}

function toTimeline(events: TraceEvent[]): Timeline {
  const origin = events.reduce((first, { ts }) => Math.min(first, ts), Infinity);
  const oneProcess = events.every(({ pid }) => pid === events[0].pid);
  const thread = ({ pid, tid }: TraceEvent): string => (oneProcess ? String(tid) : `${pid}:${tid}`);
  const threads = [...new Map(events.map((event) => [thread(event), event])).values()]
    .sort((a, b) => a.pid - b.pid || a.tid - b.tid)
    .map(thread);
  const row = new Map(threads.map((name, k) => [name, k]));
  const end = Float64Array.from(events, ({ ts, dur }) => (ts - origin + dur) / 1000);
  const { kernels, index } = distinct(events.map(({ cat }) => cat));
  return {
    processors: threads.length,
    makespan: end.reduce((last, time) => Math.max(last, time)),
    start: Float64Array.from(events, ({ ts }) => (ts - origin) / 1000),
    end,
    processor: Int32Array.from(events, (event) => row.get(thread(event))!),
    kernels,
    kernel: index,
    label: (task) => printable(events[task].name, MAX_LABEL),
    worker: 'thread',
    rowName: (k) => threads[k],
    unit: ' ms',
    critical: [],
  };
}
