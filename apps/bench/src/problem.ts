export type Backend = 'native' | 'wasm';

export interface Shape {
  rows: number;
  cols: number;
}

/** A shape on the command line. `width` is the columns of B. */
export interface GivenShape extends Shape {
  width?: number;
}

export type Field = 'real' | 'complex';

export interface Matrix extends Shape {
  data: Float64Array;
  imag?: Float64Array;
  order?: 'row' | 'column';
}

/** The operands of a job. Not every job has a `b`. */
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
  /** The further parts of a result: the U after an L, or the vectors after their values. */
  others?: Output[];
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

export function randomMatrix(rows: number, cols: number, complex: boolean, seed: number): Matrix {
  const data = randomVector(rows * cols, seed);
  return complex ? { rows, cols, data, imag: randomVector(rows * cols, seed + 2) } : { rows, cols, data };
}

/** Half the columns that a matrix of full rank can have independent. */
export const leadingCount = ({ rows, cols }: Shape): number => Math.ceil(Math.min(rows, cols) / 2);

/** `width` columns, taken in turn from the first `leadingCount` of a row-major A. */
export function leadingColumns(a: Matrix, width: number): Matrix {
  const count = leadingCount(a);
  const pick = (part: Float64Array): Float64Array =>
    new Float64Array(a.rows * width).map(
      (_, at) => part[Math.floor(at / width) * a.cols + ((at % width) % count)],
    );
  return { rows: a.rows, cols: width, data: pick(a.data), imag: a.imag && pick(a.imag) };
}

/** What entry j of a row that begins at `start` is made: the mean of two of its first `free`. */
export const dependentEntry = (values: Float64Array, start: number, j: number, free: number): number =>
  (values[start + (j % free)] + values[start + ((j + 1) % free)]) / 2;

/** Overwrites every column of a row-major A from `free` on with a combination of earlier ones. */
export function withDependentColumns(a: Matrix, free: number): Matrix {
  for (const part of a.imag ? [a.data, a.imag] : [a.data])
    for (let start = 0; start < part.length; start += a.cols)
      for (let j = free; j < a.cols; j++) part[start + j] = dependentEntry(part, start, j, free);
  return a;
}

/** Aᴴ, for a row-major A. */
export const adjoint = ({ rows, cols, data, imag }: Matrix): Matrix => ({
  rows: cols,
  cols: rows,
  data,
  imag: imag?.map((value) => -value),
  order: 'column',
});
