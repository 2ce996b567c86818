import type { Output } from './problem.js';

/** One way to compute a result, with all its setting up done. */
export interface Routine<Result = unknown> {
  name: string;
  /** The timed call. It allocates its result, and leaves its input unchanged. */
  call(): Result | Promise<Result>;
  /** Not timed. */
  read(result: Result): Output;
  /** Frees a result, where the library leaves that to its user. */
  release?(result: Result): void;
}

/** A routine whose result needs no reading. */
export const routine = (name: string, call: () => Output): Routine<Output> => ({
  name,
  call,
  read: (output) => output,
});
