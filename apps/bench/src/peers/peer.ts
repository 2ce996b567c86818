import type { JobName } from '../jobs.js';
import type { Backend, Contender, Matrix } from '../problem.js';

export interface LoadedPeer {
  /** Its version and whatever else decides its speed, for the record. */
  about: Record<string, string>;
  warnings: string[];
  /** Its ways of doing each job. Setting them up is not timed. */
  jobs: Partial<Record<JobName, (a: Matrix, threads: number) => Contender[]>>;
}

export interface Peer {
  /** The back end of ours that it runs beside. */
  beside: Backend;
  /** Rejects with a message that says how to get the peer. */
  load(): Promise<LoadedPeer>;
}
