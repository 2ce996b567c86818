import type { JobName } from './jobs.js';
import type { Backend, Shape } from './problem.js';

/** The command line, as a suite gets it. */
export interface Flags {
  suite: string[];
  jobs: JobName[];
  sizes?: Shape[];
  threads?: number[];
  tiles?: number[];
  backend?: Backend[];
  peers: string[];
  repetitions: number;
  out: string;
  report?: string[];
  markdown?: boolean;
  svg?: string;
}
