import type { Args, Weights } from '@tilewise/dag';
import type { BackendChoice } from '@tilewise/kernels';
import type { TileMatrix, View } from '@tilewise/tiles';
import type { Trace } from './trace.js';

export interface Progress {
  /** Tasks that have ended. */
  done: number;
  total: number;
}

/** A user's kernel. It gets the task's tiles in the order reads, updates, writes. */
export type Kernel = (tiles: readonly View[], args: Args) => void;

/**
 * Tiles that are views on any memory. Threads borrow an array that is not shared, which only the native back end's
 * built-in kernels can do. It must not be transferred or resized until the run has ended.
 */
export interface TileViews {
  /** The first row of each tile row, and then the number of rows. */
  readonly rowStarts: ArrayLike<number>;
  readonly colStarts: ArrayLike<number>;
  /** Tile (i, j) is at `i + j * tile rows`. */
  readonly views: readonly (View | undefined)[];
}

export type AnyTiles = TileMatrix | TileViews;

export interface RunSyncOptions<Tiles = TileMatrix> extends BackendChoice {
  /** The tiles of each grid of the graph, by the grid's name. */
  tiles: Readonly<Record<string, Tiles>>;
  /** Your own kernels by name, beside the built-in ones. */
  kernels?: Readonly<Record<string, Kernel>>;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  trace?: boolean;
  /** The threads that may help the calling one with built-in kernels, if they are standing by. None unless given. */
  helpers?: number;
  /** The costs that priorities come from. By default flops, or 1 each if there are kernels of your own. */
  weights?: Weights;
}

/** Tasks that wait on something outside, such as messages. The calling thread starts them, and asks until they end. */
export interface External {
  readonly kernels: readonly string[];
  start(task: number): void;
  /** The tasks that have ended since the last call. */
  poll(): Iterable<number>;
}

export interface RunOptions<Tiles = TileMatrix> extends Omit<RunSyncOptions<Tiles>, 'kernels' | 'helpers'> {
  /** Every core unless given. 0 runs the graph on the calling thread, a few milliseconds at a time. */
  threads?: number;
  /** Makes the calling thread one of them, a few milliseconds at a time. That suits a very short graph. */
  assist?: boolean;
  /** The URL of a module that exports your own kernels. Functions given directly run on the calling thread. */
  kernels?: URL | string | Readonly<Record<string, Kernel>>;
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
