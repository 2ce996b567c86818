import { spawnSync } from 'node:child_process';
import { info, measureKernels } from '@tilewise/linalg';
import { listSchedule } from '@tilewise/simulator';
import type { Flags } from '../../flags.js';
import { processStatus } from '../../process-status.js';
import type { Section } from '../../section.js';
import { inputFor, orders, square, timeCall, type CallName } from './calls.js';
import { inChild } from './child.js';
import { modelOf, traceSeconds } from './model.js';
import { alternate, median, timing, TIMING_COLUMNS } from './rounds.js';

const CALLS: CallName[] = ['cholesky', 'inverse', 'qr'];
const DOUBLINGS = [1, 2, 4, 8, 16, 32, 64, 128];
const SIMULATED_TILES = [144, 288];
const CROWD = 8;

/** One thread always comes first, as the base of a speed-up. */
export function threadCounts({ threads }: Flags): number[] {
  const { cores } = info();
  const counts = threads ?? [...DOUBLINGS.filter((count) => count < cores), cores];
  return [...new Set([1, ...counts])].sort((x, y) => x - y);
}

async function byThreads(flags: Flags, n: number): Promise<Section> {
  const counts = threadCounts(flags);
  const options = { backend: flags.backend?.[0], tile: flags.tiles?.[0], trace: true };
  const rows: Section['rows'] = [];
  for (const job of CALLS) {
    console.error(`scaling: ${job} ${n}`);
    const a = inputFor(job, square(n));
    const results = await alternate(
      counts.map((threads) => async () => {
        const { seconds, report } = await timeCall(job, a, { ...options, threads });
        return {
          seconds,
          tile: report.tile,
          used: report.threads,
          ...traceSeconds(report.trace!.traceEvents),
        };
      }),
      flags.repetitions,
    );
    for (const [k, runs] of results.entries()) {
      rows.push({
        job,
        threads: counts[k],
        tile: runs[0].tile,
        ...timing(runs),
        speedup: timing(results[0]).ms / timing(runs).ms,
        busy: 100 * median(runs.map(({ work, span, used }) => work / (used * span))),
        busyInCall: 100 * median(runs.map(({ work, seconds, used }) => work / (used * seconds))),
        outside: 1000 * median(runs.map(({ seconds, span }) => seconds - span)),
      });
    }
  }
  return {
    title: `Scaling by threads, n = ${n}`,
    method:
      'Whole traced calls, with the thread counts in alternation. Busy is the time in tasks over the time of all ' +
      'threads: from the first task to the last, and over the whole call.',
    columns: [
      { key: 'job', title: 'job' },
      { key: 'threads', title: 'threads', decimals: 0 },
      { key: 'tile', title: 'tile', decimals: 0 },
      ...TIMING_COLUMNS,
      { key: 'speedup', title: 'speed-up', decimals: 2 },
      { key: 'busy', title: 'busy in graph %', decimals: 1 },
      { key: 'busyInCall', title: 'busy in call %', decimals: 1 },
      { key: 'outside', title: 'outside graph ms' },
    ],
    rows,
    charts: [{ kind: 'line', x: 'threads', y: 'speedup', series: 'job' }],
  };
}

function pinned({ backend, repetitions }: Flags, n: number): Section {
  const title = `${CROWD} threads on one core, Cholesky n = ${n}`;
  const pin = ['-c', `${parseInt(processStatus('Cpus_allowed_list') ?? '0')}`];
  if (spawnSync('taskset', [...pin, process.execPath, '--version']).status !== 0)
    return {
      title,
      method: 'Skipped: taskset is absent, or cannot pin a process here.',
      columns: [],
      rows: [],
    };
  console.error('scaling: on one core');
  const request = { n, backend: backend?.[0], threads: CROWD, repetitions };
  const results = inChild('crowded', request, ['taskset', ...pin]);
  return {
    title,
    method:
      'In alternation, in a process that taskset holds to one core. The second row keeps the tile of the first, ' +
      'and the third leaves it to the library.',
    columns: [
      { key: 'threads', title: 'threads', decimals: 0 },
      { key: 'tile', title: 'tile', decimals: 0 },
      ...TIMING_COLUMNS,
      { key: 'ratio', title: 'time / one thread', decimals: 2 },
    ],
    rows: results.map((runs) => ({
      threads: runs[0].report.threads,
      tile: runs[0].report.tile,
      ...timing(runs),
      ratio: timing(runs).ms / timing(results[0]).ms,
    })),
  };
}

async function simulated(
  { tiles = SIMULATED_TILES, backend }: Flags,
  n: number,
  real: Section,
): Promise<Section> {
  console.error('scaling: simulating');
  const kernels = [];
  for (const tile of tiles) kernels.push(await measureKernels({ tile, backend: backend?.[0] }));
  const rows: Section['rows'] = [];
  for (const job of CALLS) {
    const serial = real.rows.findLast((row) => row.job === job)!.outside as number;
    const models = kernels.map((times) => ({ ...times, ...modelOf(job, square(n), times.tile) }));
    const points = DOUBLINGS.map((processors) =>
      models
        .map(({ graph, tile, seconds }) => ({
          cores: processors,
          tile,
          graph: 1000 * listSchedule(graph, { processors, weights: seconds }).makespan,
        }))
        .reduce((best, each) => (each.graph < best.graph ? each : best)),
    );
    for (const point of points) {
      const speedup = (points[0].graph + serial) / (point.graph + serial);
      rows.push({ job, ...point, serial, graphSpeedup: points[0].graph / point.graph, speedup });
    }
  }
  return {
    title: `Simulated scaling to ${DOUBLINGS.at(-1)} cores, n = ${n}`,
    method:
      `Simulated, not measured: a list schedule with this machine's kernel times, on whole tiles of ${tiles.join(' or ')}. ` +
      'The time outside the graph, as measured above on the most threads, is added as if no further core shortened it. ' +
      'Contention for memory and for the ready queue is not modelled.',
    columns: [
      { key: 'job', title: 'job' },
      { key: 'cores', title: 'simulated cores', decimals: 0 },
      { key: 'tile', title: 'tile', decimals: 0 },
      { key: 'graph', title: 'simulated graph ms' },
      { key: 'serial', title: 'measured serial ms' },
      { key: 'graphSpeedup', title: 'graph speed-up', decimals: 1 },
      { key: 'speedup', title: 'simulated speed-up', decimals: 1 },
    ],
    rows,
    charts: [{ kind: 'line', x: 'cores', y: 'speedup', series: 'job', logX: true, logY: true }],
  };
}

export async function scaling(flags: Flags): Promise<Section[]> {
  const sections: Section[] = [];
  for (const n of orders(flags, [4000])) {
    const real = await byThreads(flags, n);
    sections.push(real, pinned(flags, n), await simulated(flags, n, real));
  }
  return sections;
}
