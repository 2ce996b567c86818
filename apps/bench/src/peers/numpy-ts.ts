import type { NDArray } from '../calls/call.js';
import type { Matrix, Output } from '../problem.js';
import { interleaved } from './layouts.js';
import { routinesOf, type Peer } from './peer.js';

/** When its heap is full, numpy-ts falls back to plain JavaScript. The default is 256 MiB. */
const HEAP_BYTES = 2 ** 30;

function read(result: NDArray | number): Output {
  if (typeof result === 'number') return { data: Float64Array.of(result) };
  return { data: result.data as Float64Array, interleaved: result.dtype === 'complex128' };
}

function release(result: NDArray | number): void {
  if (typeof result !== 'number') result.dispose();
}

export const numpyTs: Peer = {
  beside: ['wasm', 'small'],
  async load() {
    const np = await import('numpy-ts');
    np.configureWasm({ maxMemory: HEAP_BYTES });
    const own = (a: Matrix, vector: boolean): NDArray => {
      const stored = a.order === 'column' ? [a.cols, a.rows] : [a.rows, a.cols];
      const array = np.empty(vector ? [a.rows] : stored, a.imag ? 'complex128' : 'float64') as NDArray;
      (array.data as Float64Array).set(interleaved(a));
      return a.order === 'column' ? np.transpose(array) : array;
    };
    return {
      about: { version: np.__version__ },
      warnings: [],
      routines(call, { a, b }) {
        const first = own(a, false);
        return routinesOf('numpy-ts', call.numpyTs?.(np, first, b ? own(b, b.cols === 1) : first), {
          read,
          release,
        });
      },
    };
  },
};
