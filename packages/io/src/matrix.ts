import {
  allocate,
  checkSize,
  type Columns,
  type DenseMatrix,
  inputView,
  isSource,
  readBlock,
  requireMemory,
  TilewiseError,
  type View,
} from '@tilewise/tiles';

/** A matrix as files hold it. */
export interface FileMatrix extends DenseMatrix {
  /** A one-dimensional array, held as n x 1. */
  readonly vector?: boolean;
  /** What reading delimited text left out or assumed, to be shown to the user. Absent if there is nothing. */
  readonly notices?: readonly string[];
}

/** Memory alone would let a header claim 0 x 10¹⁵, and a loop over its columns would never end. */
const MAX_SIDE = 2 ** 31 - 1;

/** The zeroed planes of the matrix that the header of the file `name` promises, or `TOO_LARGE`. */
export function allocatePlanes(
  name: string,
  rows: number,
  cols: number,
  complex: boolean,
): Pick<DenseMatrix, 'data' | 'imag'> {
  const what = `${name}: a ${rows} x ${cols} ${complex ? 'complex ' : ''}matrix`;
  requireMemory((complex ? 16 : 8) * rows * cols || 0, what);
  if (Math.max(rows, cols) > MAX_SIDE) {
    throw new TilewiseError('TOO_LARGE', `${what} has more than the ${MAX_SIDE} rows or columns allowed.`);
  }
  const data = allocate(rows * cols, what);
  return complex ? { data, imag: allocate(rows * cols, what) } : { data };
}

/** Throws `SHAPE` unless the fields of `matrix` agree with each other. */
function checkMatrix(matrix: FileMatrix): void {
  const fail = (cause: string): never => {
    throw new TilewiseError('SHAPE', `Cannot write the matrix: ${cause}.`);
  };
  const { rows, cols, data, imag, order = 'row', vector } = matrix;
  if (![rows, cols].every((side) => Number.isInteger(side) && side >= 0 && side <= MAX_SIDE)) {
    fail(`rows and cols must be whole numbers from 0 to ${MAX_SIDE}, and are ${rows} and ${cols}`);
  }
  for (const [field, plane] of Object.entries(imag === undefined ? { data } : { data, imag })) {
    if (plane.length !== rows * cols) {
      fail(`${rows} x ${cols} needs ${rows * cols} entries, and ${field} has ${plane.length}`);
    }
  }
  if (order !== 'row' && order !== 'column') fail(`order must be 'row' or 'column', and is '${order}'`);
  if (vector && cols !== 1) fail(`a vector has one column, and this has ${cols}`);
}

/** What errors call the argument. */
const NAME = 'The matrix';

/** A copy by rows, since a source or another library may reuse its memory while the file is being written. */
function planeOf(view: View): Float64Array {
  const { rows, cols } = view;
  const data = allocate(rows * cols, 'A copy of the matrix');
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) data[i * cols + j] = view.get(i, j);
  }
  return data;
}

function viewOf(input: unknown): { view: View; vector: boolean } {
  if (!isSource(input)) return inputView(NAME, input);
  const { rows, cols } = input;
  checkSize(NAME, rows, cols);
  return { view: readBlock(input, { row: 0, col: 0, rows, cols }), vector: !!input.vector };
}

/** Unlike `instanceof`, the tag also holds for an array from another realm. */
const isPlane = (plane: Float64Array | undefined): boolean => plane?.[Symbol.toStringTag] === 'Float64Array';

function converted(input: unknown): FileMatrix {
  const given = (input ?? {}) as FileMatrix;
  if (
    typeof given.cols === 'number' &&
    isPlane(given.data) &&
    (given.imag === undefined || isPlane(given.imag))
  )
    return given;
  const { view, vector } = viewOf(input);
  return {
    rows: view.rows,
    cols: view.cols,
    data: planeOf(view.part(false)),
    imag: view.plane ? planeOf(view.part(true)) : undefined,
    vector: vector || given.vector,
  };
}

/** Any matrix or vector that @tilewise/linalg takes or gives, as the encoders need it. */
export function toFileMatrix(input: FileMatrix | Columns): FileMatrix {
  const matrix = converted(input);
  checkMatrix(matrix);
  return matrix;
}
