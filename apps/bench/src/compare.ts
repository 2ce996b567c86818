import { info, type Options, type Report } from '@tilewise/linalg';
import { JOBS, type JobName } from './jobs.js';
import { describeMachine } from './machine.js';
import { measure, type Timing } from './measure.js';
import type { Dropped, LoadedPeer } from './peers/peer.js';
import type { Backend, Contender, Shape } from './problem.js';

export interface Case extends Shape {
  job: JobName;
  backend: Backend;
  /** Left to each library unless given. */
  threads?: number;
  tile?: number;
}

/** `share` is of the measured FMA peak, which only the native back end can measure. */
export type Speed = Timing & { gflops: number; share: number | null };

export interface Comparison extends Case {
  /** What Tilewise ran with. */
  plan: Pick<Report, 'instructionSet' | 'threads' | 'tile' | 'tileRows' | 'tree' | 'strassen'>;
  ours: Speed;
  classical?: Speed;
  /** The fastest first. */
  peers: Speed[];
  dropped: Dropped[];
}

let bestPeak = 0;

/** One core's GFLOP/s on nothing but FMAs: the best seen so far, since noise can only lower it. */
function corePeak(): number {
  return (bestPeak = Math.max(bestPeak, describeMachine().peakGflops ?? 0));
}

export async function compare(which: Case, peers: LoadedPeer[], repetitions: number): Promise<Comparison> {
  const { input, tilewise, classical, probe, flops } = JOBS[which.job];
  const { cores } = info();
  const peak = corePeak();
  const problem = input(which);
  const options: Options = { backend: which.backend, threads: which.threads, tile: which.tile };
  let plan: Comparison['plan'] | undefined;
  // Only the warm-up asks for a report, so the timed calls are as a user writes them.
  const reporting: Options = {
    ...options,
    onReport: ({ instructionSet, threads, tile, tileRows, tree, strassen }) =>
      void (plan = { instructionSet, threads, tile, tileRows, tree, strassen }),
  };
  const own: Contender[] = [{ name: 'Tilewise', run: () => tilewise(problem, plan ? options : reporting) }];
  if (classical) own.push({ name: 'Tilewise classical', run: () => classical(problem, options) });
  const entries = peers.flatMap((peer) => peer.jobs[which.job]?.(problem, which.threads ?? cores) ?? []);
  const contenders = [...own, ...entries.filter((entry) => 'run' in entry)];

  const timings = await measure(contenders, (output) => probe(problem, output), repetitions);
  const speeds = timings.map((timing): Speed => {
    const gflops = flops(which) / timing.median / 1e9;
    return {
      ...timing,
      gflops,
      share: peak ? gflops / (peak * Math.min(which.threads ?? cores, cores)) : null,
    };
  });
  return {
    ...which,
    plan: plan!,
    ours: speeds[0],
    classical: classical && speeds[1],
    peers: speeds.slice(own.length).sort((x, y) => x.median - y.median),
    dropped: entries.filter((entry) => 'reason' in entry),
  };
}
