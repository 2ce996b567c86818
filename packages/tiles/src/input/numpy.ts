// Arrays of numpy-ts, known by their shape so that the package is not needed.
import { View } from '../view.js';
import { blank, collect } from './collect.js';
import { isList } from './show.js';

/** Strides and the offset count entries. A complex entry is two numbers side by side. */
interface NumpyArray {
  shape: number[];
  strides: number[];
  dtype: string;
  data: ArrayLike<number | bigint>;
  storage: { offset: number };
}

export function isNumpyArray(input: unknown): input is NumpyArray {
  const { dtype, storage, shape, strides, data } = (input ?? {}) as Partial<NumpyArray>;
  return (
    typeof dtype === 'string' && Number.isInteger(storage?.offset) && [shape, strides, data].every(isList)
  );
}

/** An array of one or two dimensions. Doubles in unbroken rows or columns, which kernels need, are not copied. */
export function numpyView(name: string, array: NumpyArray): View {
  const { data, dtype } = array;
  const { offset } = array.storage;
  const [rows, cols = 1] = array.shape;
  // The stride of a side of length 1 means nothing.
  const rowStride = rows > 1 ? array.strides[0] : 1;
  const colStride = cols > 1 ? array.strides[1] : 1;
  const at = (i: number, j: number): number => offset + i * rowStride + j * colStride;
  if (dtype.startsWith('complex')) {
    const copy = blank(rows, cols, true);
    const imaginary = copy.part(true);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) {
        copy.set(i, j, data[2 * at(i, j)] as number);
        imaginary.set(i, j, data[2 * at(i, j) + 1] as number);
      }
    }
    return copy;
  }
  if (data instanceof Float64Array && rows * cols > 0) {
    // numpy-ts reuses an array's memory once the array is collected, so the store holds on to it.
    const store = { data, owner: array };
    if (colStride === 1 && (rows === 1 || rowStride >= cols))
      return new View(store, offset, rows, cols, Math.max(rowStride, cols), 1);
    if (rowStride === 1 && colStride >= rows) return new View(store, offset, rows, cols, 1, colStride);
  }
  return collect(name, rows, cols, (i, j) => data[at(i, j)]);
}
