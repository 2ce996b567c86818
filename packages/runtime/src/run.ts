import type { Graph } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { TilewiseError } from '@tilewise/tiles';
import { cores, nextTurn, threadless } from './host.js';
import type { AnyTiles, Kernel, RunOptions, RunResult, RunSyncOptions } from './options.js';
import { roomForThreads } from './pool.js';
import { runHere } from './run-here.js';
import { runOnPool } from './run-on-pool.js';
import { runWithHelpers } from './standby/run-with-helpers.js';
import { turnIfDue } from './standby/team.js';
import { Loans } from './tile-table.js';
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
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  } catch (cause) {
    throw new TilewiseError('OPTION', `The kernels at ${url} did not load: ${(cause as Error).message}`, {
      cause,
    });
  }
}

const helpersFor = (wanted: number): number =>
  wanted > 0 && !threadless ? Math.min(wanted, roomForThreads()) : 0;

/** Lets the event loop turn wherever the steps pause. */
async function inSlices<T>(steps: Generator<void, T>): Promise<T> {
  for (; ; await nextTurn()) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function atOnce<T>(steps: Generator<void, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Runs a graph, most urgent task first, and leaves the event loop free. */
export async function run(graph: Graph, options: RunOptions<AnyTiles>): Promise<RunResult> {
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
  const loans = new Loans(loadKernels(options), options.kernels !== undefined);
  try {
    let pooled: RunResult | undefined;
    if (pooling && graph.tasks > 0) {
      const helpers =
        options.assist && !module && !options.external && !options.trace ? helpersFor(threads - 1) : 0;
      if (helpers > 0) pooled = await inSlices(runWithHelpers(work, loans, helpers, options));
      if (pooled) await turnIfDue();
      // An abort that comes as soon as the promise is returned counts, however short the graph.
      options.signal?.throwIfAborted();
      pooled ??= await runOnPool(
        { ...work, external: options.external?.kernels },
        loans,
        threads,
        module,
        kernels,
        options,
      );
    }
    if (pooled?.threads) return pooled;
    const reason = threadless && threads > 1 ? { fallback: threadless } : pooled;
    return { ...reason, ...(await inSlices(runHere(work, { ...options, kernels }))) };
  } finally {
    loans.reclaim();
    release?.();
  }
}

/** Runs a graph on the calling thread. */
export function runSync(graph: Graph, options: RunSyncOptions<AnyTiles>): RunResult {
  options.signal?.throwIfAborted();
  const helpers =
    options.kernels || options.trace || graph.tasks === 0 ? 0 : helpersFor(options.helpers ?? 0);
  const { work, release } = bind(graph, options, helpers > 0);
  const loans = new Loans(loadKernels(options), options.kernels !== undefined);
  try {
    return (
      (helpers > 0 && atOnce(runWithHelpers(work, loans, helpers, options))) || atOnce(runHere(work, options))
    );
  } finally {
    loans.reclaim();
    release?.();
  }
}
