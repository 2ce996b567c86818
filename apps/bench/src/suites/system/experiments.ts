/** Measurements that need a process of their own: for its memory, or for its affinity. */
import { setTimeout as sleep } from 'node:timers/promises';
import { info } from '@tilewise/linalg';
import { ourRoutine } from '../../calls/call.js';
import { CALLS } from '../../calls/index.js';
import { requireRight } from '../../measure.js';
import { peersBeside } from '../../peers/index.js';
import type { Backend } from '../../problem.js';
import { peakBytes } from '../../process-status.js';
import { check, inputFor, perform, square, timeCall, type CallName, type Run } from './calls.js';
import { BATCH, fitBatches, rowsToFit, type LongFit } from './long-fits.js';
import { alternate } from './rounds.js';

const SOAK_CALLS = 1000;
const SOAK_STEP = 100;
const REPEAT_MILLISECONDS = 3000;

interface Request {
  n: number;
  backend?: Backend;
  threads?: number;
}

const peakMegabytes = (): number => peakBytes() / 1e6;

async function peak({ name, n, ...options }: Request & { name: CallName }): Promise<number> {
  const a = inputFor(name, square(n));
  const b = name === 'multiply' ? { ...a, data: a.data.toReversed() } : a;
  const outcome = await perform(name, a, options, b);
  await outcome.extract?.();
  const megabytes = peakMegabytes();
  await check(name, outcome);
  return megabytes;
}

/** The peak of one call of the sweep, by us or by OpenBLAS's first routine. Null if OpenBLAS is not there. */
async function peakOf({
  name,
  n,
  theirs,
  ...options
}: Request & { name: string; theirs: boolean }): Promise<number | null> {
  const call = CALLS[name];
  const problem = call.input({ ...square(n), width: 0 }, false);
  const [routine] = theirs
    ? ((await peersBeside('native', ['openblas']))[0]?.routines(
        call,
        problem,
        options.threads ?? info().cores,
      ) ?? [])
    : [ourRoutine(call, problem, 'promised', options)];
  if (!routine) return null;
  const result = await routine.call();
  const megabytes = peakMegabytes();
  requireRight(routine.name, call.check(problem, routine.read(result)));
  return megabytes;
}

async function soak({
  n,
  ...options
}: Request): Promise<{ calls: number; resident: number; ratio: number }[]> {
  const a = inputFor('cholesky', square(n));
  const first = await perform('cholesky', a, options);
  const rows = [];
  for (let calls = 2; calls <= SOAK_CALLS; calls++) {
    await timeCall(calls % 2 ? 'cholesky' : 'inverse', a, options);
    if (calls % SOAK_STEP > 0) continue;
    rows.push({ calls, resident: process.memoryUsage.rss() / 1e6, ratio: await check('cholesky', first) });
  }
  return rows;
}

/** One thread, then `threads` on the same tiles, then `threads` on the tiles that the library picks for them. */
async function crowded({
  n,
  backend,
  threads,
  repetitions,
}: Request & { repetitions: number }): Promise<Run[][]> {
  const a = inputFor('cholesky', square(n));
  const { tile } = (await timeCall('cholesky', a, { backend, threads: 1 })).report;
  const choices = [{ threads: 1 }, { threads, tile }, { threads }];
  return alternate(
    choices.map((choice) => () => timeCall('cholesky', a, { backend, ...choice })),
    repetitions,
  );
}

/** The first call, and up to `repetitions` more while time allows. */
async function factor({
  n,
  repetitions,
  ...options
}: Request & { repetitions: number }): Promise<{ runs: Run[]; megabytes: number }> {
  const a = inputFor('cholesky', square(n));
  const runs = [await timeCall('cholesky', a, options)];
  const megabytes = peakMegabytes();
  const end = performance.now() + REPEAT_MILLISECONDS;
  while (runs.length <= repetitions && performance.now() < end) {
    // Collecting the last factor lets the next call reuse its tiles.
    globalThis.gc?.();
    await sleep(10);
    runs.push(await timeCall('cholesky', a, options));
  }
  return { runs, megabytes };
}

async function longFit({ n }: Request): Promise<LongFit> {
  const batch = rowsToFit(BATCH);
  return { seconds: await fitBatches(n / BATCH, () => batch), peak: peakMegabytes() };
}

export const EXPERIMENTS = { peak, peakOf, longFit, soak, crowded, factor };
