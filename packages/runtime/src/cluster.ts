import type { Graph, ProcessGrid } from '@tilewise/dag';
import type { RunOptions, RunResult } from './options.js';

/** Processes that run graphs together, as @tilewise/mpi makes. Every rank calls each method in the same order. */
export interface Cluster {
  readonly rank: number;
  readonly size: number;
  readonly grid: ProcessGrid;
  /** The threads that each rank uses unless told otherwise. */
  readonly threads: number;
  /** Whether tile (i, j) of any matrix lives on this rank. */
  owns(i: number, j: number): boolean;
  /** Runs a graph on matrices of which each rank stores the tiles that it owns. */
  run(graph: Graph, options: RunOptions): Promise<RunResult>;
  /** Replaces the array by its sum over the ranks. */
  sum(data: Float64Array): void;
  /** Does local work. If it throws on any rank, it throws on all. */
  agree<T>(work: () => T): T;
  /** Passes an error to the other ranks at their next step, and gives the error that all of them throw. */
  fail(error: unknown): unknown;
}
