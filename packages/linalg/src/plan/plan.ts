// What all planners share. Simulating each candidate would cost more than a small call, so they use the
// simulator's model in closed form: work over threads, plus the area lost at both ends, or the critical path.
import type { ProcessGrid } from '@tilewise/dag';
import type { BackendName } from '@tilewise/kernels';
import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { Report } from '../options.js';
import { Recent } from './recent.js';
import { TASK_SECONDS, type Speeds } from './speeds.js';

/** What a call runs on. */
export interface Machine {
  speeds: Speeds;
  backend: BackendName;
  instructionSet: string;
  /** Whether it must stay on the calling thread. */
  blocking: boolean;
  /** The threads of each rank, if they are given. */
  threads: number | undefined;
  grid: ProcessGrid | undefined;
}

export interface Cost {
  /** 0 is the calling thread alone. */
  threads: number;
  /** Predicted. */
  seconds: number;
}

export interface Plan extends Cost {
  method: string;
  tile: number;
  tileRows: number;
  flops: number;
  explanation: readonly string[];
  tree?: string;
  strassen?: Report['strassen'];
}

/** A graph as the model sees it, in seconds. */
export interface Load {
  work: number;
  path: number;
  /** The part of the path that passes before each of `threads` has a task, or after. */
  ramp(threads: number): number;
}

/** An asynchronous call may keep the calling thread to itself for about this long. */
export const HOLD_SECONDS = 4e-3;

/** In a call this short the calling thread works too, since a message to another and back would be a large part. */
export const BRIEF_SECONDS = 0.02;

/** Under this many flops, a call takes so few microseconds that one tile is best, and planning would show. */
export const ONE_TILE_FLOPS = 1e6;

/** Handing a graph to threads that are standing by, and what each of them adds. Measured on two cores. */
const [GRAPH_SECONDS, THREAD_SECONDS] = [2e-5, 4e-6];

/** The least work for which one more thread pays, where there is no better model. */
const SECONDS_A_THREAD = 7e-5;

/** Tasks take so much longer when their tiles pass between the caches of several cores. */
const SHARING = 1.15;

/** Copies share the memory system, and scale to about this many threads. */
const COPY_THREADS = 8;

/** The speed of a transposing copy beside that of an addition; and of one in JavaScript beside a native one. */
const [COPY_EFFICIENCY, SCRIPT_EFFICIENCY] = [0.4, 0.25];

/** The part of GEMM's best speed that a mix of kernels on ordinary tiles reaches. */
const MIXED_EFFICIENCY = 0.5;

/** Building and scheduling more would take minutes and gigabytes. */
const MAX_TASKS = 2e7;

/** Tiles are cut in whole blocks of the widest microkernel, which is also a multiple of the others. */
const BLOCK = 24;

/** That would leave small tiles too uneven, so those under this side are cut in whole vectors. */
const [SMALL_SIDE, VECTOR] = [120, 8];

export const NO_PLAN: Plan = {
  method: '',
  threads: 0,
  seconds: 0,
  tile: 1,
  tileRows: 1,
  flops: 0,
  explanation: [],
};

const ONE_TILE = ['One tile, on the calling thread.'];

export function oneTilePlan(method: string, tileRows: number, tile: number, flops: number): Plan {
  return {
    method,
    threads: 0,
    seconds: 0,
    tile: tile || 1,
    tileRows: tileRows || 1,
    flops,
    explanation: ONE_TILE,
    tree: undefined,
  };
}

/** What is reported of further work on the tiles of an earlier plan. */
export function continued({ method, tile, tileRows, tree }: Plan, flops: number): Plan {
  return { method, threads: 0, seconds: 0, tile, tileRows, flops, explanation: NO_PLAN.explanation, tree };
}

/** A complex operation is four real ones. */
export const realFlops = (complex: boolean, flops: number): number => (complex ? 4 * flops : flops);

/** A rough time on one thread, for arithmetic and a pass over so many real entries. */
export function roughSeconds({ speeds }: Machine, flops: number, entries: number): number {
  return (
    flops / (MIXED_EFFICIENCY * 1e9 * speeds.kernels.gemm.gflops) + (8 * entries) / speeds.bytesPerSecond
  );
}

/** The time of changing the layout of so many bytes. */
export function copySeconds({ speeds, backend }: Machine, bytes: number, threads: number): number {
  const copiers = backend === 'native' ? Math.max(1, Math.min(threads, COPY_THREADS)) : SCRIPT_EFFICIENCY;
  return bytes / (COPY_EFFICIENCY * speeds.bytesPerSecond * copiers);
}

export function predict(
  machine: Machine,
  { work, path, ramp }: Load,
  bytes: number,
  threads: number,
): number {
  const copying = copySeconds(machine, bytes, threads);
  if (threads === 0) return work + copying;
  const lost = Math.min(path, ramp(threads)) * (1 - 1 / threads);
  return (
    (threads > 1 ? SHARING : 1) * Math.max(path, work / threads + lost) +
    copying +
    GRAPH_SECONDS +
    THREAD_SECONDS * threads
  );
}

/**
 * The thread counts to weigh tiles on, for work of about so many seconds. For a short call they do not depend on
 * `threads`, and so neither do its tiles or its bits.
 */
export function threadChoices({ blocking, threads, grid }: Machine, seconds: number): number[] {
  if (blocking) return [0];
  if (grid) return [grid[0] * grid[1] * threads!];
  if (threads !== undefined && seconds >= HOLD_SECONDS) return [threads];
  const choices = seconds < HOLD_SECONDS ? [0] : [];
  for (let count = 2; count < cores; count *= 2) choices.push(count);
  return [...choices, cores];
}

/** The threads to use: those that the caller gave, unless the work is short and they could not share it. */
export function settleThreads({ blocking, threads }: Machine, best: Cost, tiles: number): number {
  if (blocking || threads === undefined) return best.threads;
  return best.seconds < HOLD_SECONDS && (threads === 1 || tiles <= 1) ? 0 : threads;
}

/** The cost of work on tiles that are already cut. It has so many tasks, of which `width` can run at once. */
export function costOf(
  machine: Machine,
  flops: number,
  entries: number,
  tasks: number,
  width: number,
  secondsAThread = SECONDS_A_THREAD,
): Cost {
  const seconds = roughSeconds(machine, flops, entries) + tasks * TASK_SECONDS;
  if (machine.blocking) return { threads: 0, seconds };
  const useful = Math.min(machine.threads ?? cores, Math.ceil(width), Math.floor(seconds / secondsAThread));
  if (useful < 2) return { threads: seconds < HOLD_SECONDS ? 0 : 1, seconds };
  return { threads: useful, seconds: seconds / useful };
}

export function forecast({ threads, seconds }: Cost): string {
  const where = threads === 0 ? 'the calling thread' : `${threads} ${threads === 1 ? 'thread' : 'threads'}`;
  return `Predicted: ${seconds.toPrecision(2)} s on ${where}, start-up aside.`;
}

export function fastest<T extends { seconds: number }>(candidates: T[]): T {
  return candidates.reduce((best, each) => (each.seconds < best.seconds ? each : best));
}

/** The side of at most about `limit` that cuts `n` evenly, in whole microkernel blocks. */
export function evenSide(n: number, limit: number): number {
  if (n <= limit) return Math.max(1, n);
  const side = n / Math.ceil(n / limit);
  const unit = side < SMALL_SIDE ? VECTOR : BLOCK;
  return unit * Math.ceil(side / unit);
}

export const evenSides = (n: number, limits: number[]): number[] => [
  ...new Set(limits.map((limit) => evenSide(n, limit))),
];

export function checkTaskCount(tasks: number, tile: number): void {
  if (tasks <= MAX_TASKS) return;
  const message = `A tile of ${tile} makes about ${tasks.toPrecision(2)} tasks, and ${MAX_TASKS} are allowed. Use a larger tile, or less recursion.`;
  throw new TilewiseError('TOO_LARGE', message);
}

const plans = new Recent<Plan | undefined>(128);

/** A plan depends only on `key` and on the machine, so it is made once. */
export function remembered<P extends Plan | undefined>(
  { instructionSet, blocking, threads, grid }: Machine,
  key: string,
  make: () => P,
): P {
  return plans.get(`${key} ${instructionSet} ${blocking} ${threads} ${grid}`, make) as P;
}
