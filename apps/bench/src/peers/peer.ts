import type { JobName } from '../jobs.js';
import type { Backend, Contender, Output, Problem } from '../problem.js';

/** A routine that was too slow to be worth more rounds. */
export interface Dropped {
  name: string;
  reason: string;
}

export type SmallJob = 'multiply' | 'cholesky' | 'qr' | 'solve' | 'inverse';

/** A call that is short enough to be timed in batches. */
export interface Routine<Result = unknown> {
  name: string;
  call(): Result;
  /** Not timed. */
  read(result: Result): Output;
  /** Frees a result, where the library leaves that to its user. */
  release?(result: Result): void;
}

export function routine<Result>(
  name: string,
  call: () => Result,
  read: (result: Result) => Output,
): Routine<Result> {
  return { name, call, read };
}

export interface LoadedPeer {
  /** Its version and whatever else decides its speed, for the record. */
  about: Record<string, string>;
  /** What holds it below its best. */
  warnings: string[];
  /** Its ways of doing each job. Setting them up is not timed. */
  jobs: Partial<Record<JobName, (problem: Problem, threads: number) => (Contender | Dropped)[]>>;
  small?: Partial<Record<SmallJob, (problem: Problem) => Routine[]>>;
}

export interface Peer {
  /** The back ends of ours that it runs beside, and whether it runs beside the small calls. */
  beside: (Backend | 'small')[];
  /** Rejects with a message that says how to get the peer. */
  load(): Promise<LoadedPeer>;
}
