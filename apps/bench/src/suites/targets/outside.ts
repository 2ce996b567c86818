/** How much of a large call passes outside task graphs. */
import { ourRoutine } from '../../calls/call.js';
import type { Flags } from '../../flags.js';
import { JOBS, type JobName } from '../../jobs.js';
import { statistics, untilIdle } from '../../measure.js';
import type { Section } from '../../section.js';
import { secondsUnder } from '../system/profiler.js';

const MEASURED: JobName[] = ['cholesky', 'inverse', 'multiply', 'qr'];
const [ORDER, REPETITIONS, TARGET_PERCENT] = [4000, 3, 3];

/** The calling thread runs graphs of layout conversion through this function, with the other threads' help. */
const LAYOUT_GRAPHS = ['runSync'];

const OUTSIDE: Omit<Section, 'rows'> = {
  title: 'Time outside the graph',
  method:
    'In a long call the event loop is idle just while the threads run the algorithm’s graph, so the rest is outside it. ' +
    'Part of that is layout conversion, which runs as graphs of its own and is found by V8’s sampling profiler in a second call. ' +
    'What remains is on the calling thread alone, and is rougher. The target is for the first share. A short call never leaves the loop idle.',
  columns: [
    { key: 'job', title: 'job' },
    { key: 'size', title: 'size' },
    { key: 'outside', title: '% outside the algorithm’s graph', decimals: 1 },
    { key: 'alone', title: '% on the calling thread alone', decimals: 1 },
    { key: 'target', title: 'target: under', decimals: 0 },
    { key: 'met', title: 'met' },
  ],
  charts: [],
};

async function percentages(job: JobName, n: number, repetitions: number): Promise<number[]> {
  const { call } = JOBS[job];
  const problem = call.input(call.shapes.fit({ rows: n, cols: n })!, false);
  const routine = ourRoutine(call, problem, 'promised');
  await routine.call();
  const [outside, alone]: number[][] = [[], []];
  for (let k = 0; k < repetitions; k++) {
    await untilIdle();
    // The profiler's signals hide the loop's idle time, so the two shares come from separate calls.
    const before = performance.eventLoopUtilization();
    await routine.call();
    outside.push(100 * performance.eventLoopUtilization(before).utilization);
    await untilIdle();
    let whole = 0;
    const converting = await secondsUnder(LAYOUT_GRAPHS, async () => {
      const start = performance.now();
      await routine.call();
      whole = (performance.now() - start) / 1000;
    });
    alone.push(Math.max(0, outside[k] - (100 * converting) / whole));
  }
  return [outside, alone].map((shares) => statistics(shares).median);
}

/** Gives no section if the flags rule out every row. */
export async function outsideGraphs({ jobs, sizes, repetitions }: Flags): Promise<Section[]> {
  const orders = sizes?.filter(({ rows, cols }) => rows === cols).map(({ rows }) => rows) ?? [ORDER];
  const rows: Section['rows'] = [];
  for (const job of MEASURED.filter((name) => jobs.includes(name))) {
    for (const n of orders) {
      console.error(`targets: ${job} ${n}, outside the graph`);
      const [outside, alone] = await percentages(job, n, repetitions ?? REPETITIONS);
      const met = sizes ? 'not judged' : outside < TARGET_PERCENT ? 'yes' : 'no';
      rows.push({ job, size: `${n}`, outside, alone, target: TARGET_PERCENT, met });
    }
  }
  return rows.length > 0 ? [{ ...OUTSIDE, rows }] : [];
}
