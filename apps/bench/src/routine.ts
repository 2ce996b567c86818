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

/** What a library gives: a matrix of its own type, a number, or the parts of a decomposition. */
export type Value<M> = M | number | M[];

/** Reads any value, given how to read a matrix. */
export const readerOf =
  <M>(read: (matrix: M) => Output) =>
  (value: Value<M>): Output => {
    if (typeof value === 'number') return { data: Float64Array.of(value) };
    return Array.isArray(value) ? { ...read(value[0]), others: value.slice(1).map(read) } : read(value);
  };
