import { availableParallelism } from 'node:os';
import type { Options } from '@tilewise/linalg';
import { JOBS, type Job, type JobName } from './jobs.js';
import { measure, type Timing } from './measure.js';
import type { LoadedPeer } from './peers/peer.js';
import type { Backend, Shape } from './problem.js';

export interface Case extends Shape {
  job: JobName;
  backend: Backend;
  /** Left to each library unless given. */
  threads?: number;
  tile?: number;
}

export interface Comparison extends Case {
  /** What Tilewise ran with. */
  plan: { instructionSet: string; threads: number; tile: number; tileRows: number; tree?: string };
  /** Tilewise first. A peer's `ratio` is our speed over its speed. */
  timings: (Timing & { gflops: number; ratio?: number })[];
  /** The peer with the least median, where several ran. */
  fastest?: { contender: string; ratio: number };
}

export async function compare(which: Case, peers: LoadedPeer[], repetitions: number): Promise<Comparison> {
  const job: Job = JOBS[which.job];
  const a = job.input(which);
  const options: Options = { backend: which.backend, threads: which.threads, tile: which.tile };
  let plan: Comparison['plan'] | undefined;
  // Only the warm-up asks for a report, so the timed calls are as a user writes them.
  const reporting: Options = {
    ...options,
    onReport: ({ instructionSet, threads, tile, tileRows, tree }) =>
      void (plan = { instructionSet, threads, tile, tileRows, tree }),
  };
  const contenders = [
    { name: 'Tilewise', run: () => job.tilewise(a, plan ? options : reporting) },
    ...peers.flatMap((peer) => peer.jobs[which.job]?.(a, which.threads ?? availableParallelism()) ?? []),
  ];
  const timings = await measure(contenders, (output) => job.probe(a, output), repetitions);
  const [best, second] = timings.slice(1).sort((x, y) => x.median - y.median);
  return {
    ...which,
    plan: plan!,
    timings: timings.map((timing, k) => ({
      ...timing,
      gflops: job.flops(which) / timing.median / 1e9,
      ratio: k > 0 ? timing.median / timings[0].median : undefined,
    })),
    fastest: second && { contender: best.contender, ratio: best.median / timings[0].median },
  };
}
