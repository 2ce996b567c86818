import type { Matrix as MathMatrix } from 'mathjs';
import type { Matrix } from '../problem.js';
import { fromRows, toRows } from './layouts.js';
import { routinesOf, type Peer } from './peer.js';

export const mathjs: Peer = {
  beside: ['small'],
  async load() {
    const math = await import('mathjs');
    // Naming the type of real entries spares mathjs a dispatch on each.
    const own = (a: Matrix): MathMatrix =>
      a.imag
        ? math.matrix(toRows(a, (at) => math.complex(a.data[at], a.imag![at])))
        : math.matrix(
            toRows(a, (at) => a.data[at]),
            'dense',
            'number',
          );
    return {
      about: { version: math.version },
      warnings: [],
      routines: (call, { a, b = a }) =>
        routinesOf('mathjs', call.mathjs?.(math, own(a), own(b)), {
          read: (result) => fromRows(result.valueOf() as number[][]),
        }),
    };
  },
};
