/** Products with an adjoint, sums and transposes. numpy-ts gets each adjoint ready-made. */
import { add, gram, gramSync, multiply, multiplySync, transpose } from '@tilewise/linalg';
import * as blas from '../lapack/everyday.js';
import { probeMultiply, probeSum, probeTranspose } from '../probes.js';
import { adjoint, randomMatrix } from '../problem.js';
import { adjointOf, type Call } from './call.js';
import { oblongCall } from './multiply.js';
import { ANY_OUTLINE, shapes } from './shapes.js';

/** Aᴴ·B. In its shape MxNxK, Aᴴ is M x N. */
export const adjointACall: Call = {
  ...oblongCall,
  input: ({ rows, cols, width }, complex) => ({
    a: randomMatrix(cols, rows, complex, 1),
    b: randomMatrix(cols, width, complex, 4),
  }),
  ours({ a, b }, options) {
    const how = { ...options, adjointA: true };
    return { promised: () => multiply(a, b!, how), sync: () => multiplySync(a, b!, how) };
  },
  openblas: (la, problem) => blas.adjointProduct(la, problem, 'A'),
  numpyTs: (np, a, b) => oblongCall.numpyTs!(np, adjointOf(np, a), b),
  mlMatrix: (_, a, b) => ({ mmul: () => a.transpose().mmul(b) }),
  mathjs: (math, a, b) => ({ multiply: () => math.multiply(math.ctranspose(a), b) }),
  check: ({ a, b }, output) => probeMultiply(adjoint(a), b!, output),
};

/** A·Bᴴ, where Bᴴ has K columns. */
export const adjointBCall: Call = {
  ...oblongCall,
  input: ({ rows, cols, width }, complex) => ({
    a: randomMatrix(rows, cols, complex, 1),
    b: randomMatrix(width, cols, complex, 4),
  }),
  ours({ a, b }, options) {
    const how = { ...options, adjointB: true };
    return { promised: () => multiply(a, b!, how), sync: () => multiplySync(a, b!, how) };
  },
  openblas: (la, problem) => blas.adjointProduct(la, problem, 'B'),
  numpyTs: (np, a, b) => oblongCall.numpyTs!(np, a, adjointOf(np, b)),
  mlMatrix: (_, a, b) => ({ mmul: () => a.mmul(b.transpose()) }),
  mathjs: (math, a, b) => ({ multiply: () => math.multiply(a, math.ctranspose(b)) }),
  check: ({ a, b }, output) => probeMultiply(a, adjoint(b!), output),
};

const input: Call['input'] = ({ rows, cols }, complex) => ({ a: randomMatrix(rows, cols, complex, 1) });

export const gramCall: Call = {
  ...adjointACall,
  shapes: shapes(['square', 'tall']),
  flops: ({ rows, cols }) => rows * cols * cols,
  input,
  ours: ({ a }, options) => ({ promised: () => gram(a, options), sync: () => gramSync(a, options) }),
  openblas: blas.gram,
  check: ({ a }, output) => probeMultiply(adjoint(a), a, output),
};

/** A call that has no promised twin. */
const always = <T>(sync: () => T): { promised(): Promise<T>; sync(): T } => ({
  promised: async () => sync(),
  sync,
});

export const transposeCall: Call = {
  shapes: shapes(ANY_OUTLINE),
  flops: ({ rows, cols }) => rows * cols,
  input,
  ours: ({ a }, options) => always(() => transpose(a, options)),
  openblas: blas.transpose,
  numpyTs(np, a) {
    const view = np.transpose(a);
    return { copy: () => np.ascontiguousarray(view) };
  },
  mlMatrix: (_, a) => ({ transpose: () => a.transpose() }),
  mathjs: (math, a) => ({ transpose: () => math.transpose(a) }),
  check: ({ a }, output) => probeTranspose(a, output),
};

export const addCall: Call = {
  ...transposeCall,
  input: (size, complex) => ({ ...input(size, complex), b: randomMatrix(size.rows, size.cols, complex, 4) }),
  ours: ({ a, b }, options) => always(() => add(a, b!, options)),
  openblas: blas.sum,
  numpyTs: (np, a, b) => ({ add: () => np.add(a, b) }),
  mlMatrix: (ml, a, b) => ({ add: () => ml.Matrix.add(a, b) }),
  mathjs: (math, a, b) => ({ add: () => math.add(a, b) }),
  check: ({ a, b }, output) => probeSum(a, b!, output),
};
