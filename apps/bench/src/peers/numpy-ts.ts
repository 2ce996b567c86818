import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { NDArray, NumpyTs } from '../calls/call.js';
import type { Matrix, Output } from '../problem.js';
import type { Value } from '../routine.js';
import { interleaved } from './layouts.js';
import { routinesOf, type Peer } from './peer.js';

/** When its heap is full, numpy-ts falls back to plain JavaScript. The default is 256 MiB. */
const HEAP_BYTES = 2 ** 30;

function read(result: NDArray): Output {
  return { data: result.data as Float64Array, interleaved: result.dtype === 'complex128' };
}

function release(result: Value<NDArray>): void {
  if (typeof result !== 'number') for (const part of [result].flat()) part.dispose();
}

let loads = 0;

/** A module is evaluated once, so a later load takes the single-file build under a new name, with a new heap. */
function freshCopy(): Promise<NumpyTs> {
  if (loads++ === 0) return import('numpy-ts');
  const main = pathToFileURL(createRequire(import.meta.url).resolve('numpy-ts'));
  return import(new URL(`../numpy-ts.browser.js?copy=${loads}`, main).href);
}

export const numpyTs: Peer = {
  beside: ['wasm', 'small'],
  async load() {
    const np = await freshCopy();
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
