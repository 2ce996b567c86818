// What all planners share. Simulating each candidate would cost more than a small call, so they use the
// simulator's model in closed form: work over threads, plus the area lost at both ends, or the critical path.
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { Report } from '../options.js';
import { Recent } from '../recent.js';

export interface Plan {
  method: string;
  /** Pool threads, or 0 for the calling thread. */
  threads: number;
  tile: number;
  tileRows: number;
  flops: number;
  /** Predicted. */
  seconds?: number;
  tree?: string;
  strassen?: Report['strassen'];
  explain?: () => string[];
}

/** A graph as the model sees it, in seconds. */
export interface Load {
  work: number;
  path: number;
  /** The part of the path that passes before each of `threads` has a task, or after. */
  ramp(threads: number): number;
}

const MAX_TASKS = 2e7;

/** From posting a job to hearing that it is done, and what each further thread adds. */
const [POOL_SECONDS, THREAD_SECONDS] = [6e-4, 8e-5];

/** An asynchronous call may hold the calling thread for about this long. */
const HOLD_SECONDS = 4e-3;

/** Copies share the memory system, and scale to about this many threads. */
const COPY_THREADS = 8;

export function predict(call: Call, { work, path, ramp }: Load, bytes: number, threads: number): number {
  const copiers =
    call.kernels.backend === 'native' || call.cluster ? Math.max(1, Math.min(threads, COPY_THREADS)) : 0.25;
  const copying = bytes / (0.4 * call.speeds.bytesPerSecond * copiers);
  if (threads === 0) return work + copying;
  const lost = Math.min(path, ramp(threads)) * (1 - 1 / threads);
  return Math.max(path, work / threads + lost) + copying + POOL_SECONDS + THREAD_SECONDS * threads;
}

/** The thread counts to consider, for about so much work on so many tiles. */
export function threadChoices(call: Call, flops: number, tiles: number): number[] {
  if (call.blocking) return [0];
  const { threads } = call.options;
  if (call.cluster) return [call.cluster.size * (threads ?? call.cluster.threads)];
  const brief = flops < HOLD_SECONDS * 0.5e9 * call.speeds.kernels.gemm.gflops;
  if (threads !== undefined) return [brief && (threads === 1 || (tiles <= 1 && flops < 1e7)) ? 0 : threads];
  const choices = brief ? [0] : [];
  for (let count = 2; count < cores; count *= 2) choices.push(count);
  return [...choices, cores];
}

/** Threads for work on a factor's own tiles, which has no other choice to make. */
export function chooseThreads(call: Call, flops: number, tiles: number): number {
  const work = flops / (0.5e9 * call.speeds.kernels.gemm.gflops);
  const load = { work, path: work / Math.max(1, tiles), ramp: () => 0 };
  return fastest(
    threadChoices(call, flops, tiles).map((threads) => ({
      threads,
      seconds: predict(call, load, 0, threads),
    })),
  ).threads;
}

export function fastest<T extends { seconds: number }>(candidates: T[]): T {
  return candidates.reduce((best, each) => (each.seconds < best.seconds ? each : best));
}

/** Sides of at most each limit that cut `n` evenly, in whole microkernel blocks. */
export function evenSides(n: number, limits: number[]): number[] {
  const sides = limits.map((limit) =>
    n <= limit ? Math.max(1, n) : 24 * Math.ceil(n / Math.ceil(n / limit) / 24),
  );
  return [...new Set(sides)];
}

export function checkTaskCount(tasks: number, tile: number): void {
  if (tasks <= MAX_TASKS) return;
  const message = `A tile of ${tile} makes about ${tasks.toPrecision(2)} tasks, and ${MAX_TASKS} are allowed. Use a larger tile, or less recursion.`;
  throw new TilewiseError('TOO_LARGE', message);
}

const plans = new Recent<unknown>(64);

/** A plan depends only on `key` and on the options that every planner reads, so it is made once. */
export function remembered<T>(call: Call, key: string, make: () => T): T {
  const { threads, tile } = call.options;
  return plans.get(
    `${key} ${call.kernels.instructionSet} ${call.blocking} ${threads} ${tile} ${call.cluster?.grid}`,
    make,
  ) as T;
}
