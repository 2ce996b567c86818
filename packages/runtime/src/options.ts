import type { Weights } from '@tilewise/dag';
import type { BackendChoice } from '@tilewise/kernels';
import type { TileMatrix } from '@tilewise/tiles';
import type { Kernel } from './executor.js';
import type { Trace } from './trace.js';

export interface Progress {
  /** Tasks that have ended. */
  done: number;
  total: number;
}

export interface RunSyncOptions extends BackendChoice {
  /** The tiles of each grid of the graph, by the grid's name. */
  tiles: Readonly<Record<string, TileMatrix>>;
  /** Your own kernels by name, beside the built-in ones. */
  kernels?: Readonly<Record<string, Kernel>>;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  trace?: boolean;
}

/** Tasks that wait on something outside, such as messages. The calling thread starts them, and asks until they end. */
export interface External {
  readonly kernels: readonly string[];
  start(task: number): void;
  /** The tasks that have ended since the last call. */
  poll(): Iterable<number>;
}

export interface RunOptions extends Omit<RunSyncOptions, 'kernels'> {
  /** Every core unless given. 0 runs the graph on the calling thread, a few milliseconds at a time. */
  threads?: number;
  /** Makes the calling thread one of them, a few milliseconds at a time. That suits a very short graph. */
  assist?: boolean;
  /** The URL of a module that exports your own kernels. Functions given directly run on the calling thread. */
  kernels?: URL | string | Readonly<Record<string, Kernel>>;
  /** The costs that priorities come from. By default flops, or 1 each if there are kernels of your own. */
  weights?: Weights;
  /** Each task's urgency, in place of its longest path to the end. */
  priorities?: Float64Array;
  external?: External;
}

export interface RunResult {
  /** The threads that the graph was given, or 0 for the calling thread alone. */
  threads: number;
  /** Why it ran on the calling thread although threads were asked for. */
  fallback?: string;
  trace?: Trace;
  /** What the ranks of a cluster sent each other. */
  traffic?: { messages: number; bytes: number };
}

export const PROGRESS_MILLISECONDS = 50;

/** How long the calling thread works before it lets the event loop turn. */
export const SLICE_MILLISECONDS = 8;
