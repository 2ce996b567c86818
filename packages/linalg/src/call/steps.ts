import type { Graph, TaskSink, TileGrid, Weights } from '@tilewise/dag';
import type { RunResult } from '@tilewise/runtime';

/** An operation is written once, as a generator. It yields only to wait for threads, which a Sync call never does. */
export type Steps<T> = Generator<Promise<RunResult>, T, RunResult>;

/** A list of tile tasks on some matrices. */
export interface Job {
  /** What traces call the matrices. */
  names: readonly string[];
  list(tasks: TaskSink, grids: TileGrid[]): void;
  /** Says everything that the list depends on beside the shapes of its grids, so that its graph can be reused. */
  key?: string;
  weights?: Weights;
  /** Rewrites the graph before it runs. */
  pass?(graph: Graph): Graph;
  /** The matrices for grids that the list declares by itself, which it can do only in a graph. They come last. */
  ownGrids?: number;
}

/** The steps of an operation that had nothing to wait for. */
// eslint-disable-next-line require-yield
export function* finished<T>(result: T): Steps<T> {
  return result;
}
