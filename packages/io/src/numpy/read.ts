import type { ByteSource } from '../bytes/source.js';
import { formatError } from '../faults.js';
import { allocatePlanes, type FileMatrix } from '../matrix.js';
import { type ElementType, elementType, NATIVE_ORDER } from './element.js';
import { readHeader } from './header.js';

const BATCH_ELEMENTS = 2 ** 18;

/** Reads an `.npy` array of up to two dimensions, in the order in which it is stored. */
export async function readNpy(source: ByteSource): Promise<FileMatrix> {
  const { name } = source;
  const { descr, fortranOrder, shape } = await readHeader(source);
  const type = elementType(name, descr);
  if (shape.length > 2) {
    const sides = shape.slice(0, 64).join(' x ');
    throw formatError(
      name,
      `not a matrix: the array has ${shape.length} dimensions (${sides}). Save a slice of it.`,
    );
  }
  const [rows = 1, cols = 1] = shape;
  const planes = allocatePlanes(name, rows, cols, type.complex);
  const { data, imag } = planes;
  const promise = `the header promises ${data.length} elements (${data.length * type.size} bytes)`;

  // Doubles in our own byte order go straight to their place. Anything else passes through a small buffer.
  const scratch = descr === `${NATIVE_ORDER}f8` ? undefined : new ArrayBuffer(BATCH_ELEMENTS * type.size);
  for (let first = 0; first < data.length; first += BATCH_ELEMENTS) {
    const end = Math.min(first + BATCH_ELEMENTS, data.length);
    const bytes = new Uint8Array(scratch ?? data.buffer, scratch ? 0 : 8 * first, (end - first) * type.size);
    const filled = await source.fill(bytes);
    if (filled < bytes.length) {
      throw formatError(
        name,
        `${promise}, and the file ends after ${first + Math.floor(filled / type.size)}.`,
      );
    }
    if (!scratch) continue;
    convert(type, new DataView(scratch), data.subarray(first, end));
    if (imag) convert(type, new DataView(scratch, type.size / 2), imag.subarray(first, end));
  }
  type.finish?.();
  // Reaching the end is also what makes gzip and zip compare their checksums.
  if (await source.next()) {
    throw formatError(
      name,
      `${promise}, and more data follows. Save each array in a file of its own, or in an .npz.`,
    );
  }
  return {
    rows,
    cols,
    ...planes,
    order: fortranOrder ? 'column' : 'row',
    ...(shape.length === 1 && { vector: true }),
  };
}

function convert({ get, size, little }: ElementType, view: DataView, plane: Float64Array): void {
  for (let k = 0; k < plane.length; k++) plane[k] = get(view, k * size, little);
}
