// What joins a measurement to its simulation: the trace of a real run gives both its length and each kernel's time.
import type { Graph } from '@tilewise/dag';
import type { Options, Report } from '@tilewise/linalg';
import { listSchedule, type Policy } from '@tilewise/simulator';
import { statistics } from '../../measure.js';
import type { Column } from '../../section.js';
import { SPREAD, type Entrant, type Times } from './race.js';

/** The thesis's machine, tile and inner block (its section 3.3). */
export const [THESIS_CORES, THESIS_TILE, INNER_BLOCK] = [48, 200, 32];

/** A trace counts in tenths of a microsecond, so a shorter task shows as none. */
const TICK_MICROSECONDS = 0.1;

/** Seconds for one call of each kernel. */
export type KernelSeconds = Record<string, number>;

/** Gathers the times of kernels from the traces of several runs. */
export class KernelLog {
  private readonly means: Record<string, number[]> = {};

  add({ traceEvents }: NonNullable<Report['trace']>): void {
    const totals: Record<string, { calls: number; microseconds: number }> = {};
    for (const { cat, dur } of traceEvents) {
      const total = (totals[cat] ??= { calls: 0, microseconds: 0 });
      total.calls++;
      total.microseconds += Math.max(dur, TICK_MICROSECONDS);
    }
    for (const [kernel, { calls, microseconds }] of Object.entries(totals))
      (this.means[kernel] ??= []).push(microseconds / calls / 1e6);
  }

  /** The median over the runs of the mean within each, so that one disturbed run does not count. */
  seconds(): KernelSeconds {
    const medians = Object.entries(this.means).map(([kernel, means]) => [kernel, statistics(means).median]);
    return { ...Object.fromEntries(medians), barrier: 0 };
  }
}

/** An entrant that is timed from the start of its first task to the end of its last. `call` must use the options. */
export function traced<T>(
  name: string,
  call: (options: Options) => Promise<T>,
  probe: (result: T, report: Report) => number | Promise<number>,
  log?: KernelLog,
): Entrant {
  return {
    name,
    async run() {
      let report!: Report;
      const result = await call({ trace: true, onReport: (made) => (report = made) });
      const trace = report.trace!;
      log?.add(trace);
      const start = trace.traceEvents.reduce((first, { ts }) => Math.min(first, ts), Infinity);
      const end = trace.traceEvents.reduce((last, { ts, dur }) => Math.max(last, ts + dur), 0);
      return { seconds: Math.max(end - start, TICK_MICROSECONDS) / 1e6, ratio: await probe(result, report) };
    },
  };
}

export function simulatedSeconds(
  graph: Graph,
  weights: KernelSeconds,
  processors: number,
  policy?: Policy,
): number {
  return listSchedule(graph, { processors, weights, policy }).makespan;
}

export const gigaflops = (flops: number, seconds: number): number => flops / seconds / 1e9;

/** The cells of a measurement: its times, and the speeds of the median, the slowest and the fastest run. */
export function measured(flops: number, times: Times): Record<string, number | number[]> {
  const { seconds, samples } = times;
  const [gflops, least, most] = [seconds, Math.max(...samples), Math.min(...samples)].map((time) =>
    gigaflops(flops, time),
  );
  return { ...times, runs: samples.length, gflops, least, most };
}

export const MEASURED: Column[] = [
  { key: 'gflops', title: 'GFLOP/s' },
  { key: 'runs', title: 'runs', decimals: 0 },
  SPREAD,
];

export const SIMULATED: Column = { key: 'simulated', title: `simulated GFLOP/s, ${THESIS_CORES} cores` };

export const TIMED_BY_TRACE = 'Timed from the start of the first task to the end of the last.';

export function listed(kernels: KernelSeconds): string {
  return Object.entries(kernels)
    .filter(([, seconds]) => seconds > 0)
    .map(([kernel, seconds]) => `${kernel} ${Number((1e6 * seconds).toPrecision(3))}`)
    .sort()
    .join(', ');
}
