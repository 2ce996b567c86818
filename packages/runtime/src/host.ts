// The only file of this package that needs Node.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import type { Failure, Job } from './thread.js';

export interface Pool {
  /** Rejects only if a thread dies or cannot start. */
  run(job: Job): Promise<Failure | undefined>;
  destroy(): void;
}

export const cores: number = availableParallelism();

/** Why there can be no threads here, if that is known before any is started. */
export const threadless: string | undefined = undefined;

export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Calls `action` after a while, unless the process has nothing else to do. Returns a way to cancel it. */
export function whenIdle(milliseconds: number, action: () => void): () => void {
  const timer = setTimeout(action, milliseconds).unref();
  return () => clearTimeout(timer);
}

/** Throws if there can be no threads, as in a bundle that left this package's files behind. */
export function startPool(size: number): Pool {
  const { Piscina: ThreadPool } = createRequire(import.meta.url)('piscina') as { Piscina: typeof Piscina };
  const pool = new ThreadPool({
    filename: new URL('../dist/thread.js', import.meta.url).href,
    minThreads: size,
    maxThreads: size,
    recordTiming: false,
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
