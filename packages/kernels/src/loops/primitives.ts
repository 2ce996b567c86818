// The primitives as plain loops, for operands so small that reaching a back end would cost more than the arithmetic.
// The order of their operations depends on shapes alone, never on layouts.
import { productByPlanes } from '../primitives/planes.js';
import type { Primitives } from '../primitives/primitives.js';
import { Scratch } from '../primitives/scratch.js';
import { cholesky } from './cholesky.js';
import { combine } from './combine.js';
import { realProduct } from './gemm.js';
import { eliminate, exchange } from './lu.js';
import { move } from './move.js';
import { factorPanel, plainPasses } from './panel.js';
import { reflectEach } from './reflect.js';
import { measure, weigh } from './sizes.js';
import { solve } from './solve.js';

/** No tiny operand is worth dividing. */
const ANY = 2 ** 29;

const scratch = new Scratch((length) => ({ store: { data: new Float64Array(2 * length) }, base: 0 }));

export const loops: Primitives = {
  leaves: {
    solve: ANY,
    complexSolve: ANY,
    cholesky: ANY,
    panel: ANY,
    lu: ANY,
    reflectedColumns: ANY,
    reflectedEntries: ANY,
  },
  scratch,
  gemm: (c, alpha, a, b, beta) => productByPlanes(realProduct, c, alpha, a, b, beta),
  solve,
  combine,
  cholesky,
  factorPanel: (top, body, t, single) => factorPanel(plainPasses, scratch, top, body, t, single),
  reflectEach,
  eliminate,
  exchange,
  move,
  measure,
  weigh,
};
