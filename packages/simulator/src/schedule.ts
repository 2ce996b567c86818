/** When and where each task of a graph runs. */
export interface Schedule {
  /** How many processors it was given, or for an unbounded schedule how many it uses. */
  readonly processors: number;
  /** The speed of each processor, if speeds were given. Otherwise each has speed 1. */
  readonly speeds?: readonly number[];
  readonly makespan: number;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** Counted from 0. A task that takes no time needs none, and has -1. */
  readonly processor: Int32Array;
}
