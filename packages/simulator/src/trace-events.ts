/** Reads the Chrome trace of a real run. */
import { TilewiseError } from './error.js';

/** Times are in microseconds. */
export interface TraceEvent {
  name: string;
  cat: string;
  ts: number;
  dur: number;
  pid: number;
  tid: number;
}

export const MICROSECONDS_PER_MS = 1000;

/** The events of a run across ranks that wait for the network, and keep no thread busy. */
export const NETWORK_EVENTS = ['send', 'receive', 'synchronize'];

/** The names of the threads in order, and the position among them of an event's thread. */
export function threadsOf(events: readonly TraceEvent[]): {
  names: string[];
  rowOf(event: TraceEvent): number;
} {
  const oneProcess = events.every(({ pid }) => pid === events[0].pid);
  const thread = ({ pid, tid }: TraceEvent): string => (oneProcess ? String(tid) : `${pid}:${tid}`);
  const names = [...new Map(events.map((event) => [thread(event), event])).values()]
    .sort((a, b) => a.pid - b.pid || a.tid - b.tid)
    .map(thread);
  const row = new Map(names.map((name, k) => [name, k]));
  return { names, rowOf: (event) => row.get(thread(event))! };
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The complete events (phase X). Metadata, counters and instants take no time and are passed over. */
export function readEvents(trace: unknown): TraceEvent[] {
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
