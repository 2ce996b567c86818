import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Matrix as MlMatrix } from 'ml-matrix';
import type { Matrix } from '../problem.js';
import { fromRows, toRows } from './layouts.js';
import { routinesOf, type Peer } from './peer.js';

/** It exports neither its version nor its package.json. */
function version(): string {
  const folder = dirname(createRequire(import.meta.url).resolve('ml-matrix'));
  return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string }).version;
}

export const mlMatrix: Peer = {
  beside: ['small'],
  async load() {
    const ml = await import('ml-matrix');
    const own = (a: Matrix): MlMatrix => new ml.Matrix(toRows(a, (at) => a.data[at]));
    return {
      about: { version: version() },
      warnings: [],
      // It has no complex numbers.
      routines: (call, { a, b = a }) =>
        a.imag
          ? []
          : routinesOf('ml-matrix', call.mlMatrix?.(ml, own(a), own(b)), {
              read: (x) => fromRows(x.to2DArray()),
            }),
    };
  },
};
