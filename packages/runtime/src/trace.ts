import { taskLabel, type Graph } from '@tilewise/dag';
import { clock } from './host.js';

/** Chrome's trace event format, which Perfetto opens. Times are in microseconds from the first task's start. */
export interface Trace {
  traceEvents: { name: string; cat: string; ph: 'X'; ts: number; dur: number; pid: number; tid: number }[];
}

/** The start, end and thread of each task. */
export const TIMING_FIELDS = 3;

/** Milliseconds on a clock that all threads share. */
const now = (): number => clock.timeOrigin + clock.now();

export function mark(timings: Float64Array, task: number, ended: boolean, thread: number): void {
  timings[TIMING_FIELDS * task + (ended ? 1 : 0)] = now();
  timings[TIMING_FIELDS * task + 2] = thread;
}

export function timed(
  execute: (task: number) => void,
  timings: Float64Array,
  thread: number,
): (task: number) => void {
  return (task) => {
    mark(timings, task, false, thread);
    execute(task);
    mark(timings, task, true, thread);
  };
}

/**
 * Viewers need the events of a track to follow one another, but the calling thread has many transfers under way at
 * once. One that begins before its track is free moves to the first free track after those of the threads.
 */
function separateOverlaps(events: Trace['traceEvents']): void {
  const firstExtra = events.reduce((most, { tid }) => Math.max(most, tid), 0) + 1;
  /** In whole tenths of a microsecond, so that sums are exact. */
  const freeAt: number[] = [];
  for (const event of events.toSorted((a, b) => a.ts - b.ts || a.dur - b.dur)) {
    const start = Math.round(10 * event.ts);
    if (freeAt[event.tid] > start) for (event.tid = firstExtra; freeAt[event.tid] > start;) event.tid++;
    freeAt[event.tid] = start + Math.round(10 * event.dur);
  }
}

export function toTrace(graph: Graph, timings: Float64Array): Trace {
  let origin = Infinity;
  for (let task = 0; task < graph.tasks; task++) origin = Math.min(origin, timings[TIMING_FIELDS * task]);
  const microseconds = (time: number): number => Math.round(1e4 * (time - origin)) / 10;
  const traceEvents = Array.from({ length: graph.tasks }, (_, task) => {
    const [start, end, tid] = timings.subarray(TIMING_FIELDS * task);
    const ts = microseconds(start);
    const dur = Math.round(10 * (microseconds(end) - ts)) / 10;
    const cat = graph.operations[graph.operation[task]].kernel;
    return { name: taskLabel(graph, task), cat, ph: 'X' as const, ts, dur, pid: 0, tid };
  });
  separateOverlaps(traceEvents);
  return { traceEvents };
}
