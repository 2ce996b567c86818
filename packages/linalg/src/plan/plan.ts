import { cores } from '@tilewise/runtime';
import { TilewiseError } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { Report } from '../options.js';

export interface Plan {
  method: string;
  /** Pool threads, or 0 for the calling thread. */
  threads: number;
  tile: number;
  tileRows: number;
  flops: number;
  tree?: string;
  strassen?: Report['strassen'];
  explain?: () => string[];
}

/** Less work than this is done before threads have heard of it. */
const WORTH_THREADS = 5e7;
const MAX_TASKS = 2e7;

export function chooseThreads(call: Call, flops: number, tiles: number): number {
  if (call.blocking) return 0;
  const { threads } = call.options;
  if (flops * (call.kernels.backend === 'wasm' ? 4 : 1) >= WORTH_THREADS) return threads ?? cores;
  return threads !== undefined && threads > 1 && tiles > 1 ? threads : 0;
}

export function checkTaskCount(tasks: number, tile: number): void {
  if (tasks <= MAX_TASKS) return;
  const message = `A tile of ${tile} makes about ${tasks.toPrecision(2)} tasks, and ${MAX_TASKS} are allowed. Use a larger tile, or less recursion.`;
  throw new TilewiseError('TOO_LARGE', message);
}

/** The plan for `flops` of work on a square matrix of order `n`. */
export function planSquare(
  call: Call,
  method: string,
  n: number,
  flops: number,
  given = call.options.tile,
): Plan {
  const threads = chooseThreads(call, flops, given ? Math.ceil(n / given) : 1);
  const count = Math.max(
    Math.ceil(n / 384),
    threads > 1 ? Math.min(Math.ceil(n / 96), Math.ceil(4 * Math.sqrt(threads))) : 1,
  );
  const tile = given ?? Math.max(24, 24 * Math.ceil(n / count / 24));
  checkTaskCount(flops / (2 * tile ** 3), tile);
  const explain = (): string[] => [
    `${Math.ceil(n / tile)} tiles a side, of ${tile} x ${tile}, on ${Math.max(1, threads)} threads.`,
  ];
  return call.follow({ method, threads, tile, tileRows: tile, flops, explain });
}
