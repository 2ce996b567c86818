import type { FileMatrix } from '../matrix.js';
import { NATIVE_ORDER } from './element.js';
import { encodeHeader } from './header.js';

const BATCH_ELEMENTS = 2 ** 16;

/** An `.npy` of float64 or complex128, in the order in which the matrix is stored. */
export function* encodeNpy({ rows, cols, data, imag, order, vector }: FileMatrix): Generator<Uint8Array> {
  yield encodeHeader({
    descr: NATIVE_ORDER + (imag ? 'c16' : 'f8'),
    fortranOrder: order === 'column' && !vector,
    shape: vector ? [rows] : [rows, cols],
  });
  for (let first = 0; first < data.length; first += BATCH_ELEMENTS) {
    const real = data.subarray(first, first + BATCH_ELEMENTS);
    const batch = imag ? interleave(real, imag.subarray(first)) : real;
    yield new Uint8Array(batch.buffer, batch.byteOffset, batch.byteLength);
  }
}

function interleave(real: Float64Array, imag: Float64Array): Float64Array {
  const pairs = new Float64Array(2 * real.length);
  for (let k = 0; k < real.length; k++) {
    pairs[2 * k] = real[k];
    pairs[2 * k + 1] = imag[k];
  }
  return pairs;
}
