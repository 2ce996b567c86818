import { loadKernels } from '@tilewise/kernels';
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';

/** A result, row-major. It can go back in as an argument. */
export class Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
  /** The imaginary parts, if the matrix is complex. */
  declare readonly imag?: Float64Array;

  constructor({ rows, cols, data, imag }: DenseMatrix) {
    this.rows = rows;
    this.cols = cols;
    this.data = data;
    if (imag) this.imag = imag;
  }

  /** Entry (i, j), counting from 0. A complex entry has a `'real'` and an `'imag'` part. */
  get(i: number, j: number, part: 'real' | 'imag' = 'real'): number {
    if (!(Number.isInteger(i) && Number.isInteger(j) && i >= 0 && j >= 0 && i < this.rows && j < this.cols)) {
      throw new TilewiseError(
        'SHAPE',
        `get(${i}, ${j}) is outside a ${this.rows} x ${this.cols} matrix: it counts from 0.`,
      );
    }
    return (part === 'imag' ? this.imag : this.data)?.[i * this.cols + j] ?? 0;
  }

  /** The rows as plain arrays. */
  toArray(part: 'real' | 'imag' = 'real'): number[][] {
    return Array.from({ length: this.rows }, (_, i) =>
      Array.from({ length: this.cols }, (_, j) => this.get(i, j, part)),
    );
  }
}

/** In doubles. An array up to the first always fits, and one from the second on gains from huge pages. */
const [SMALL, HUGE] = [2 ** 13, 2 ** 18];

function newPlane(rows: number, cols: number): Float64Array {
  if (rows * cols <= SMALL) return new Float64Array(rows * cols);
  const data = allocate(rows * cols, `A ${rows} x ${cols} result`);
  if (data.length > HUGE) loadKernels().prepare(data);
  return data;
}

/** A matrix of zeros for the caller to keep. */
export function newMatrix(rows: number, cols: number, complex: boolean): Matrix {
  return new Matrix({
    rows,
    cols,
    data: newPlane(rows, cols),
    imag: complex ? newPlane(rows, cols) : undefined,
  });
}
