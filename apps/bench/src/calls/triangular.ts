/** The calls on a triangle, whether it is given as a matrix or held by a Cholesky factor. */
import { choleskySync, solveTriangular, solveTriangularSync } from '@tilewise/linalg';
import * as blas from '../lapack/everyday.js';
import { probeUpdate } from '../probes.js';
import type { Matrix } from '../problem.js';
import { adjointOf, operand, type Call } from './call.js';
import { solveCall } from './cholesky.js';
import { multiplyCall } from './multiply.js';
import { shapes } from './shapes.js';

export const triangularCall: Call = {
  ...solveCall,
  shapes: shapes(['square'], 'any'),
  flops: ({ rows: n, width }) => n * n * width,
  hermitian: false,
  input(size, complex) {
    const { a, b } = solveCall.input(size, complex);
    for (const part of [a.data, a.imag])
      for (let i = 0; i < a.rows; i++) part?.fill(0, i * a.cols + i + 1, (i + 1) * a.cols);
    return { a, b };
  },
  ours: ({ a, b }, options) => ({
    promised: () => solveTriangular(a, operand(b), options),
    sync: () => solveTriangularSync(a, operand(b), options),
  }),
  openblas: (la, problem) => blas.triangular(la, problem, 'solve'),
  mlMatrix: (ml, a, b) => ({ LU: () => ml.solve(a, b) }),
  // lsolve takes one column.
  mathjs: (math, a, b) =>
    b.size()[1] === 1 ? { lsolve: () => math.lsolve(a, b) } : solveCall.mathjs!(math, a, b),
};

/** The positive definite matrix of the same order and field. */
const definiteLike = ({ rows, cols, imag }: Matrix): Matrix =>
  solveCall.input({ rows, cols, width: 0 }, imag !== undefined).a;

/** The peers get L as their A. We get the factor that holds it. */
export const solveLowerCall: Call = {
  ...triangularCall,
  flops: solveCall.flops,
  input(size, complex) {
    const { a, b } = solveCall.input(size, complex);
    const { rows, cols, data, imag } = choleskySync(a).lowerSync();
    return { a: { rows, cols, data, imag }, b };
  },
  ours({ a, b }, options) {
    const factor = choleskySync(definiteLike(a), options);
    return {
      promised: () => factor.solveLower(operand(b), options),
      sync: () => factor.solveLowerSync(operand(b), options),
    };
  },
};

export const applyLowerCall: Call = {
  ...multiplyCall,
  shapes: solveLowerCall.shapes,
  flops: solveLowerCall.flops,
  input: solveLowerCall.input,
  ours({ a, b }, options) {
    const factor = choleskySync(definiteLike(a), options);
    return {
      promised: () => factor.applyLower(operand(b), options),
      sync: () => factor.applyLowerSync(operand(b), options),
    };
  },
  openblas: (la, problem) => blas.triangular(la, problem, 'apply'),
};

/** No peer can update a factor, so each factors A + B·Bᴴ. */
export const updateCall: Call = {
  shapes: shapes(['square'], 'any'),
  flops: solveCall.flops,
  input: solveCall.input,
  ours({ a, b }, options) {
    const factor = choleskySync(a, options);
    return {
      promised: () => factor.update(operand(b), options),
      sync: () => factor.updateSync(operand(b), options),
    };
  },
  openblas: blas.update,
  numpyTs(np, a, b) {
    const x = np.reshape(b, [a.shape[0], -1]);
    const adjoint = adjointOf(np, x);
    return {
      cholesky() {
        const product = np.linalg.matmul(x, adjoint);
        const sum = np.add(a, product);
        const l = np.linalg.cholesky(sum);
        product.dispose();
        sum.dispose();
        return l;
      },
    };
  },
  mlMatrix: (ml, a, b) => ({
    Cholesky: () => new ml.CholeskyDecomposition(b.mmul(b.transpose()).add(a)).lowerTriangularMatrix,
  }),
  check: ({ a, b }, output) => probeUpdate(a, b!, output),
};
