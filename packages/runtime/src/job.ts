// What a pool thread can be sent.
import type { BackendChoice } from '@tilewise/kernels';
import type { SchedulerMemory } from './scheduler.js';

/** Run tasks of this graph until there are none left. */
export interface GraphJob {
  scheduler: SchedulerMemory;
  /** Where each tile lies among `arrays`. */
  table: Float64Array;
  arrays: Float64Array[];
  backend: BackendChoice;
  external?: readonly string[];
  thread: number;
  /** The URL of a module of the user's kernels. */
  module?: string;
  timings?: Float64Array;
  /** Whether the graph is too short to sleep in. */
  brief: boolean;
  /** The shared memory that the calling thread has let go of so far, in bytes. */
  dropped: number;
}

/** Help with each graph that appears in the mailbox, until none has for a while. */
export interface StandbyJob {
  mailbox: SharedArrayBuffer;
  heap: Float64Array;
  thread: number;
  /** How often the threads had been dismissed when this was sent. */
  dismissals: number;
  dropped: number;
}

export type Job = GraphJob | StandbyJob;
