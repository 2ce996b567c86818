/** Holds the array that views point into. WebAssembly swaps `data` when its memory grows. */
export interface Store {
  data: Float64Array;
  /** Holds the imaginary parts of a view whose plane is `View.APART`. */
  imag?: Store;
  /** Stands for an array that another thread has lent to the native kernels. `data` is then empty. */
  loan?: number;
}

/** A diagonal further out than any matrix has: the edge of a band that keeps everything. */
const FAR = 2 ** 29;

/** The same number, as a small integer where it is one. One double in a field would box that field in every view. */
const small = (value: number): number => ((value | 0) === value ? value | 0 : value);

/**
 * A window on a matrix, which copies nothing.
 *
 * Entry (i, j) lies at `offset + i * rowStride + j * colStride`, and its imaginary part `plane` further on.
 * Only the band `firstDiagonal <= j - i <= lastDiagonal` counts: kernels read the rest as zero and never
 * write it, so that two triangles can share a tile.
 */
export class View {
  /** The `plane` of a complex view whose imaginary parts lie in `store.imag`, at the same indices. */
  static readonly APART = -1;

  store: Store;
  offset: number;
  rows: number;
  cols: number;
  rowStride: number;
  colStride: number;
  /** Zero for a real matrix. */
  plane: number;
  /** Whether the imaginary parts are stored with the opposite sign. */
  conjugated: boolean;
  firstDiagonal: number;
  lastDiagonal: number;

  constructor(
    store: Store,
    offset: number,
    rows: number,
    cols: number,
    rowStride: number,
    colStride: number,
    plane = 0,
  ) {
    this.store = store;
    this.offset = small(offset);
    this.rows = small(rows);
    this.cols = small(cols);
    this.rowStride = small(rowStride);
    this.colStride = small(colStride);
    this.plane = small(plane);
    this.conjugated = false;
    this.firstDiagonal = -FAR;
    this.lastDiagonal = FAR;
  }

  /** Where entry (i, j) lies in `store.data`. */
  index(i: number, j: number): number {
    return this.offset + i * this.rowStride + j * this.colStride;
  }

  get(i: number, j: number): number {
    return this.store.data[this.index(i, j)];
  }

  set(i: number, j: number, value: number): void {
    this.store.data[this.index(i, j)] = value;
  }

  /** The `rows` x `cols` block whose corner is entry (i, j). */
  block(i: number, j: number, rows: number, cols: number): View {
    const view = new View(
      this.store,
      this.index(i, j),
      rows,
      cols,
      this.rowStride,
      this.colStride,
      this.plane,
    );
    view.conjugated = this.conjugated;
    view.firstDiagonal = small(this.firstDiagonal + i - j);
    view.lastDiagonal = small(this.lastDiagonal + i - j);
    return view;
  }

  transpose(): View {
    const view = new View(
      this.store,
      this.offset,
      this.cols,
      this.rows,
      this.colStride,
      this.rowStride,
      this.plane,
    );
    view.conjugated = this.conjugated;
    view.firstDiagonal = 0 - this.lastDiagonal;
    view.lastDiagonal = 0 - this.firstDiagonal;
    return view;
  }

  /** The conjugate transpose. */
  adjoint(): View {
    const view = this.transpose();
    view.conjugated = !this.conjugated;
    return view;
  }

  /** The entries with j - i <= `diagonal`. */
  lower(diagonal = 0): View {
    const view = this.block(0, 0, this.rows, this.cols);
    view.lastDiagonal = Math.min(this.lastDiagonal, diagonal);
    return view;
  }

  /** The entries with j - i >= `diagonal`. */
  upper(diagonal = 0): View {
    const view = this.block(0, 0, this.rows, this.cols);
    view.firstDiagonal = Math.max(this.firstDiagonal, diagonal);
    return view;
  }

  /** The stored real parts, or with `imaginary` the stored imaginary parts, as a real matrix. */
  part(imaginary: boolean): View {
    const view = this.block(0, 0, this.rows, this.cols);
    if (imaginary && this.plane === View.APART) view.store = this.store.imag as Store;
    else if (imaginary) view.offset += this.plane;
    view.plane = 0;
    return view;
  }
}

/**
 * The distance between columns of `rows` entries: an odd number of cache lines, so that a row's entries
 * fall in different cache sets. Very short columns are not worth the padding.
 */
export function columnStride(rows: number): number {
  return rows <= 16 ? rows : 8 * (Math.ceil(rows / 8) | 1);
}
