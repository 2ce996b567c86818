import type { Graph } from '@tilewise/dag';
import { TilewiseError } from '@tilewise/tiles';
import type { Kernel } from './executor.js';
import { cores, nextTurn, threadless } from './host.js';
import type { RunOptions, RunResult, RunSyncOptions } from './options.js';
import { runHere } from './run-here.js';
import { runOnPool } from './run-on-pool.js';
import { bind } from './workload.js';

/** Each thread costs some megabytes, and more than this many cannot be meant. */
export const maxThreads: number = Math.max(64, 4 * cores);

function moduleUrl(kernels: RunOptions['kernels']): string | undefined {
  if (kernels instanceof URL) return kernels.href;
  if (typeof kernels !== 'string') return undefined;
  if (/^[a-z]{2,}:/.test(kernels)) return kernels;
  throw new TilewiseError(
    'OPTION',
    `kernels must be a URL, such as new URL('./kernels.js', import.meta.url), not "${kernels}".`,
  );
}

async function importKernels(url: string): Promise<Record<string, Kernel>> {
  try {
    return await import(/* @vite-ignore */ url);
  } catch (cause) {
    throw new TilewiseError('OPTION', `The kernels at ${url} did not load: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** Runs a graph, most urgent task first, and leaves the event loop free. */
export async function run(graph: Graph, options: RunOptions): Promise<RunResult> {
  const module = moduleUrl(options.kernels);
  const given = module ? undefined : (options.kernels as RunSyncOptions['kernels']);
  const { threads = given ? 0 : cores } = options;
  if (!Number.isInteger(threads) || threads < 0 || threads > maxThreads) {
    throw new TilewiseError(
      'OPTION',
      `threads must be a whole number from 0 to ${maxThreads}, not ${threads}.`,
    );
  }
  if (given && threads > 0) {
    throw new TilewiseError(
      'OPTION',
      'Functions cannot be sent to threads. Give kernels as the URL of a module.',
    );
  }
  if (options.external && (threads === 0 || threadless))
    throw new TilewiseError('OPTION', 'External tasks need threads to be 1 or more.');
  if (options.priorities && options.priorities.length !== graph.tasks) {
    throw new TilewiseError(
      'SHAPE',
      `There are ${options.priorities.length} priorities for ${graph.tasks} tasks.`,
    );
  }
  // Loading it here too reports a broken module as such, and not as a failed thread.
  const kernels = module ? await importKernels(module) : given;
  options.signal?.throwIfAborted();

  const pooling = threads > 0 && !threadless;
  const { work, release } = bind(graph, options, pooling);
  try {
    const pooled =
      pooling && graph.tasks > 0
        ? await runOnPool({ ...work, external: options.external?.kernels }, threads, module, kernels, options)
        : undefined;
    const excuse = threadless && threads > 1 ? { fallback: threadless } : pooled;
    if (pooled?.threads) return pooled;
    for (const steps = runHere(work, { ...options, kernels }); ; await nextTurn()) {
      const step = steps.next();
      if (step.done) return { ...excuse, ...step.value };
    }
  } finally {
    release();
  }
}

/** Runs a graph on the calling thread. */
export function runSync(graph: Graph, options: RunSyncOptions): RunResult {
  options.signal?.throwIfAborted();
  const { work, release } = bind(graph, options, false);
  try {
    for (const steps = runHere(work, options); ;) {
      const step = steps.next();
      if (step.done) return step.value;
    }
  } finally {
    release();
  }
}
