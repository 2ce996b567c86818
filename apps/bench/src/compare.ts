import { info, type Options, type Report } from '@tilewise/linalg';
import { ourRoutine } from './calls/call.js';
import { JOBS, type JobName } from './jobs.js';
import { describeMachine } from './machine.js';
import { measure, type Timing } from './measure.js';
import type { LoadedPeer } from './peers/peer.js';
import type { Backend, Contender, Shape } from './problem.js';
import type { Routine } from './routine.js';
import { shortlist, type Dropped } from './trial.js';

/** A routine this many times slower than the best gets no more rounds. */
const HOPELESS = 2;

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

function contender({ name, call, read, release }: Routine, warmUps?: number): Contender {
  const run: Contender['run'] = async () => {
    const result = await call();
    return () => ({ ...read(result), release: () => release?.(result) });
  };
  return { name, warmUps, run };
}

export async function compare(which: Case, peers: LoadedPeer[], repetitions: number): Promise<Comparison> {
  const { call, complex = false, faster, flops } = JOBS[which.job];
  const { cores } = info();
  const peak = corePeak();
  const problem = call.input(call.shapes.fit({ rows: which.rows, cols: which.cols })!, complex);
  const options: Options = { backend: which.backend, threads: which.threads, tile: which.tile };
  let plan: Comparison['plan'] | undefined;
  // The first report is of the call itself; getting a factor out may give another.
  const onReport = ({ instructionSet, threads, tile, tileRows, tree, strassen }: Report): void =>
    void (plan ??= { instructionSet, threads, tile, tileRows, tree, strassen });
  const ours = (more?: Options): Routine => ourRoutine(call, problem, 'promised', { ...options, ...more });
  // Only this call asks for a report, so the timed calls are as a user writes them.
  await ours({ ...faster, onReport }).call();
  const own = [contender(ours(faster))];
  if (faster) own.push(contender({ ...ours(), name: 'Tilewise classical' }));
  const { kept, dropped } = await shortlist(
    peers,
    { call, problem, threads: which.threads ?? cores },
    HOPELESS,
  );
  // OpenBLAS is compiled already, and its trial has warmed it.
  const rivals = kept.map((routine) => contender(routine, which.backend === 'native' ? 0 : undefined));

  const timings = await measure([...own, ...rivals], (output) => call.check(problem, output), repetitions);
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
    classical: faster && speeds[1],
    peers: speeds.slice(own.length).sort((x, y) => x.median - y.median),
    dropped,
  };
}
