import type { Backend, Field, GivenShape } from './problem.js';

/** The command line, as a suite gets it. */
export interface Flags {
  suite: string[];
  experiments?: string[];
  jobs: string[];
  sizes?: GivenShape[];
  seed?: number;
  cases?: number;
  field?: Field[];
  everyCase?: boolean;
  threads?: number[];
  tiles?: number[];
  backend?: Backend[];
  peers: string[];
  repetitions: number;
  out: string;
  report?: string[];
  markdown?: boolean;
  svg?: string;
  figures?: string;
}
