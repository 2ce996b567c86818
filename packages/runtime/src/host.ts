// The only file of this package that needs Node.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';
import timers from 'node:timers';
import { MessageChannel } from 'node:worker_threads';
import { cpuQuota } from '@tilewise/tiles';
import type { Piscina } from 'piscina';
import type { Parcel } from './parcel.js';
import type { Failure } from './failure.js';
import type { Job } from './job.js';

export interface Pool {
  /** Rejects only if a thread dies or cannot start. */
  run(job: Parcel<Job>): Promise<Failure | undefined>;
  destroy(): void;
}

declare const Deno: { permissions: { querySync(permission: object): { state: string } } } | undefined;

const threadFile = (): URL => new URL('../dist/thread.js', import.meta.url);

/** What piscina's threads read as they start. Under Deno, each prints a stack and dies if it may not. */
const permissions = (): object[] => [
  { name: 'env', variable: 'PISCINA_DISABLE_ATOMICS' },
  { name: 'env', variable: 'PISCINA_ENABLE_ASYNC_ATOMICS' },
  { name: 'read', path: import.meta.url?.startsWith('file:') ? threadFile() : undefined },
];

const forbidden =
  typeof Deno !== 'undefined' &&
  permissions().some((each) => Deno.permissions.querySync(each).state !== 'granted');

/** Why there can be no threads here, if that is known before any is started. */
export const threadless: string | undefined = forbidden
  ? 'Deno needs --allow-env and --allow-read for them'
  : undefined;

/** The cores that this process may use, within its container's quota. */
export const cores: number = threadless ? 1 : Math.min(availableParallelism(), Math.ceil(cpuQuota()));

/** A test's fake timers stop the global `performance`, and leave this one running. */
export const clock: { readonly timeOrigin: number; now(): number } = performance;

/**
 * Lets the event loop turn. Fake timers can hold back `setImmediate`, but not a message. The channel is new each
 * time, because Node delivers a run of messages on one port without turning the loop.
 */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.once('message', () => resolve(port1.close()));
    port2.postMessage(null);
  });
}

// Taken once, so that a timer is cleared by the kind that set it. They may be fakes: no call may wait for one.
const { setTimeout, clearTimeout } = timers;

/** Calls `action` after a while, unless the process has nothing else to do. Returns a way to cancel it. */
export function whenIdle(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds);
  timer.unref?.();
  return () => clearTimeout(timer);
}

/** A thread reserves 512 MB of address space for compiled code unless told otherwise. The kernels fill about 1 MB. */
const SMALL_THREAD = { codeRangeSizeMb: 32 };

/** Throws if there can be no threads, as in a bundle that left this package's files behind. */
export function startPool(size: number, small: boolean): Pool {
  const { Piscina: ThreadPool } = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
  const pool = new ThreadPool({
    filename: threadFile().href,
    minThreads: size,
    maxThreads: size,
    recordTiming: false,
    ...(small && { resourceLimits: SMALL_THREAD }),
    // Threads inherit Node's flags, and with this one they could not load a file.
    ...(process.execArgv.some((flag) => flag.startsWith('--input-type')) && { execArgv: [] }),
  });
  // A thread that fails between jobs, as in starting, belongs to no job's promise.
  const waiting = new Set<(error: unknown) => void>();
  pool.on('error', () => {
    if (pool.threads.length === 0) waiting.forEach((reject) => reject(new Error('no thread could start')));
  });
  return {
    run: (job) =>
      new Promise((resolve, reject) => {
        waiting.add(reject);
        void pool
          .run(job)
          .then(resolve, reject)
          .finally(() => waiting.delete(reject));
      }),
    destroy: () => void pool.destroy().catch(() => undefined),
  };
}
