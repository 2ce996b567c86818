import type { EliminationList, Graph } from '@tilewise/dag';
import type { Schedule } from '../schedule.js';

/** The best schedule that a solver found, and how much better any other could be. */
export interface Optimum {
  readonly makespan: number;
  /** No schedule is shorter than this. */
  readonly lowerBound: number;
  /** Whether `lowerBound` equals `makespan`. */
  readonly proved: boolean;
  readonly schedule: Schedule;
  /** The graph whose tasks `schedule` places. */
  readonly graph: Graph;
  /** For QR, the elimination list that gives `graph`. */
  readonly list?: EliminationList;
}

export interface OptimumOptions {
  processors: number;
  /** In seconds; 60 by default. When it runs out, the result is the best so far. */
  timeLimit?: number;
  /** Aborting it rejects the promise with the signal's reason. */
  signal?: AbortSignal;
}
