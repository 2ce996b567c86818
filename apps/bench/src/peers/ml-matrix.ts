import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Matrix as MlMatrix } from 'ml-matrix';
import type { Matrix, Output } from '../problem.js';
import { routine, type Peer, type Routine } from './peer.js';
import { fromRows, toRows } from './rows.js';

/** It exports neither its version nor its package.json. */
function version(): string {
  const folder = dirname(createRequire(import.meta.url).resolve('ml-matrix'));
  return (JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string }).version;
}

export const mlMatrix: Peer = {
  beside: ['small'],
  async load() {
    const ml = await import('ml-matrix');
    const own = (a: Matrix): MlMatrix => new ml.Matrix(toRows(a));
    const read = (x: MlMatrix): Output => fromRows(x.to2DArray());
    const solvers = (a: MlMatrix, b: MlMatrix): Routine[] => [
      routine('ml-matrix LU', () => ml.solve(a, b), read),
      routine('ml-matrix Cholesky', () => new ml.CholeskyDecomposition(a).solve(b), read),
    ];
    return {
      about: { version: version() },
      warnings: [],
      jobs: {},
      small: {
        multiply({ a, b }) {
          const [x, y] = [own(a), own(b!)];
          return [routine('ml-matrix', () => x.mmul(y), read)];
        },
        cholesky({ a }) {
          const x = own(a);
          return [routine('ml-matrix', () => new ml.CholeskyDecomposition(x).lowerTriangularMatrix, read)];
        },
        qr({ a }) {
          const x = own(a);
          return [
            routine(
              'ml-matrix',
              () => new ml.QrDecomposition(x),
              (factor) => read(factor.upperTriangularMatrix),
            ),
          ];
        },
        solve: ({ a, b }) => solvers(own(a), own(b!)),
        inverse: ({ a }) => solvers(own(a), ml.Matrix.eye(a.rows)),
      },
    };
  },
};
