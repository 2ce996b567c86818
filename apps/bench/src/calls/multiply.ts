import { multiply, multiplySync } from '@tilewise/linalg';
import * as blas from '../lapack/multiply.js';
import { probeMultiply } from '../probes.js';
import { randomMatrix } from '../problem.js';
import { operand, type Call } from './call.js';
import { ANY_OUTLINE, oblongProducts, shapes, squareProducts } from './shapes.js';

export const multiplyCall: Call = {
  shapes: squareProducts,
  flops: ({ rows, cols, width }) => 2 * rows * cols * width,
  input: ({ rows, cols, width }, complex) => ({
    a: randomMatrix(rows, cols, complex, 1),
    b: randomMatrix(cols, width, complex, 4),
  }),
  ours: ({ a, b }, options) => ({
    promised: () => multiply(a, operand(b), options),
    sync: () => multiplySync(a, operand(b), options),
  }),
  openblas: blas.product,
  numpyTs: (np, a, b) => ({ matmul: () => np.linalg.matmul(a, b) }),
  mlMatrix: (_, a, b) => ({ mmul: () => a.mmul(b) }),
  mathjs: (math, a, b) => ({ multiply: () => math.multiply(a, b) }),
  check: ({ a, b }, output) => probeMultiply(a, b!, output),
};

export const vectorCall: Call = { ...multiplyCall, shapes: shapes(ANY_OUTLINE, 'one') };

export const oblongCall: Call = { ...multiplyCall, shapes: oblongProducts };

/** Aᵀ·A for a tall A, as two views of one array. */
export const longSumCall: Call = {
  ...multiplyCall,
  shapes: shapes(['tall']),
  flops: ({ rows, cols }) => 2 * rows * cols * cols,
  input({ rows, cols }, complex) {
    const b = randomMatrix(rows, cols, complex, 1);
    return { a: { ...b, rows: cols, cols: rows, order: 'column' }, b };
  },
  openblas: blas.transposeTimesSelf,
};
