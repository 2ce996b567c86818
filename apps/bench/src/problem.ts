export type Backend = 'native' | 'wasm';

export interface Shape {
  rows: number;
  cols: number;
}

export interface Matrix extends Shape {
  data: Float64Array;
}

/** What a contender computed, in the layout that it chose. */
export interface Output {
  data: Float64Array;
  order?: 'row' | 'column';
  /** Only the lower triangle holds the result, as in LAPACK. */
  lowerOnly?: boolean;
  /** Only the upper triangle holds R, and reflectors lie below it. */
  upperOnly?: boolean;
  release?(): void;
}

export interface Contender {
  name: string;
  /** The timed call. It returns a way to reach the result, which is not timed. */
  run(): Promise<() => Output | Promise<Output>>;
}

/** Numbers in (−1, 1), the same in every run. */
export function randomVector(length: number, seed: number): Float64Array {
  const values = new Float64Array(length);
  for (let k = 0, state = seed; k < length; k++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    values[k] = (state + 0.5) / 2 ** 31;
  }
  return values;
}

export function general({ rows, cols }: Shape): Matrix {
  return { rows, cols, data: randomVector(rows * cols, 1) };
}

/** Dense, symmetric and diagonally dominant, so that it is positive definite and takes O(n²) to make. */
export function positiveDefinite({ rows: n }: Shape): Matrix {
  const data = randomVector(n * n, 1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) data[j * n + i] = data[i * n + j];
    data[i * n + i] += n;
  }
  return { rows: n, cols: n, data };
}
