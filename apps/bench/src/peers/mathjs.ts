import type { MathCollection, Matrix as MathMatrix } from 'mathjs';
import type { Problem } from '../problem.js';
import { routine, type Peer, type Routine } from './peer.js';
import { fromRows, toRows } from './rows.js';

export const mathjs: Peer = {
  beside: ['small'],
  async load() {
    const math = await import('mathjs');
    const calling =
      (call: (a: MathMatrix, b: MathMatrix) => MathCollection) =>
      ({ a, b = a }: Problem): Routine[] => {
        // Naming the type of the entries spares mathjs a dispatch on each.
        const [x, y] = [a, b].map((matrix) => math.matrix(toRows(matrix), 'dense', 'number'));
        return [
          routine(
            'mathjs',
            () => call(x, y),
            (result) => fromRows(result.valueOf() as number[][]),
          ),
        ];
      };
    return {
      about: { version: math.version },
      warnings: [],
      jobs: {},
      // It has no Cholesky factorization.
      small: {
        multiply: calling((a, b) => math.multiply(a, b)),
        qr: calling((a) => math.qr(a).R),
        solve: calling((a, b) => math.lusolve(a, b)),
        inverse: calling((a) => math.inv(a)),
      },
    };
  },
};
