export type Backend = 'native' | 'wasm';

export interface Shape {
  rows: number;
  cols: number;
}

export interface Matrix extends Shape {
  data: Float64Array;
  imag?: Float64Array;
}

/** The operands of a job. Only a product and a solve have a `b`. */
export interface Problem {
  a: Matrix;
  b?: Matrix;
}

/** What a contender computed, in the layout that it chose. */
export interface Output {
  data: Float64Array;
  imag?: Float64Array;
  /** `data` holds real and imaginary parts in turn, as in LAPACK. */
  interleaved?: boolean;
  order?: 'row' | 'column';
  /** Only the lower triangle holds the result, as in LAPACK. */
  lowerOnly?: boolean;
  /** Only the upper triangle holds R, and reflectors lie below it. */
  upperOnly?: boolean;
  release?(): void;
}

export interface Contender {
  name: string;
  /** A fixed count of untimed calls, for code that is compiled or warm already. */
  warmUps?: number;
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

export function complexGeneral(shape: Shape): Matrix {
  return { ...general(shape), imag: randomVector(shape.rows * shape.cols, 3) };
}

/** A is m x n and B is n x n. */
export function factors({ rows, cols }: Shape): Problem {
  return { a: general({ rows, cols }), b: { rows: cols, cols, data: randomVector(cols * cols, 4) } };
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

/** The same, but Hermitian. */
export function complexPositiveDefinite(shape: Shape): Matrix {
  const n = shape.rows;
  const [real, imag] = [positiveDefinite(shape), randomVector(n * n, 3)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) imag[j * n + i] = -imag[i * n + j];
    imag[i * n + i] = 0;
    real.data[i * n + i] += n;
  }
  return { ...real, imag };
}
