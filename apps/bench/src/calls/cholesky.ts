/** The calls on a positive definite matrix. */
import { cholesky, choleskySync, inverse, inverseSync, solve, solveSync } from '@tilewise/linalg';
import * as blas from '../lapack/cholesky.js';
import { oneNorm, probeCholesky, probeInverse, probeRcond, probeSolve } from '../probes.js';
import { complexPositiveDefinite, positiveDefinite, randomMatrix } from '../problem.js';
import { operand, type Call } from './call.js';
import { shapes } from './shapes.js';

const input: Call['input'] = (size, complex) => ({
  a: (complex ? complexPositiveDefinite : positiveDefinite)(size),
  b: size.width > 0 ? randomMatrix(size.rows, size.width, complex, 4) : undefined,
});

export const choleskyCall: Call = {
  shapes: shapes(['square']),
  flops: ({ rows: n }) => n ** 3 / 3,
  hermitian: true,
  input,
  ours: ({ a }, options) => ({
    promised: async () => (await cholesky(a, options)).lower(),
    sync: () => choleskySync(a, options).lowerSync(),
  }),
  openblas: blas.lower,
  numpyTs: (np, a) => ({ cholesky: () => np.linalg.cholesky(a) }),
  mlMatrix: (ml, a) => ({ Cholesky: () => new ml.CholeskyDecomposition(a).lowerTriangularMatrix }),
  check: ({ a }, output) => probeCholesky(a, output),
};

export const solveCall: Call = {
  shapes: shapes(['square'], 'one'),
  flops: ({ rows: n, width }) => n ** 3 / 3 + 2 * n * n * width,
  hermitian: true,
  input,
  ours: ({ a, b }, options) => ({
    promised: () => solve(a, operand(b), options),
    sync: () => solveSync(a, operand(b), options),
  }),
  openblas: (la, problem) => blas.solve(la, problem, 'timed'),
  numpyTs: (np, a, b) => ({ solve: () => np.linalg.solve(a, b) }),
  mlMatrix: (ml, a, b) => ({
    LU: () => ml.solve(a, b),
    Cholesky: () => new ml.CholeskyDecomposition(a).solve(b),
  }),
  // lusolve takes one column.
  mathjs: (math, a, b) => ({
    solve: () => (b.size()[1] === 1 ? math.lusolve(a, b) : math.multiply(math.inv(a), b)),
  }),
  check: ({ a, b }, output) => probeSolve(a, b!, output),
};

export const solveManyCall: Call = { ...solveCall, shapes: shapes(['square'], 'several') };

export const inverseCall: Call = {
  shapes: shapes(['square']),
  flops: ({ rows: n }) => n ** 3,
  hermitian: true,
  input,
  ours: ({ a }, options) => ({ promised: () => inverse(a, options), sync: () => inverseSync(a, options) }),
  openblas: (la, problem) => blas.inverse(la, problem, 'timed'),
  numpyTs: (np, a) => ({ inv: () => np.linalg.inv(a) }),
  mlMatrix: (ml, a) => solveCall.mlMatrix!(ml, a, ml.Matrix.eye(a.rows)),
  mathjs: (math, a) => ({ inv: () => math.inv(a) }),
  check: ({ a }, output) => probeInverse(a, output),
};

// In the calls of a factor, a peer that has no such factor starts from A.

export const factorSolveCall: Call = {
  ...solveCall,
  shapes: shapes(['square'], 'any'),
  hermitian: false,
  ours({ a, b }, options) {
    const factor = choleskySync(a, options);
    return {
      promised: () => factor.solve(operand(b), options),
      sync: () => factor.solveSync(operand(b), options),
    };
  },
  openblas: (la, problem) => blas.solve(la, problem, 'beforehand'),
  mlMatrix(ml, a, b) {
    const factor = new ml.CholeskyDecomposition(a);
    return { Cholesky: () => factor.solve(b) };
  },
  mathjs(math, a, b) {
    if (b.size()[1] > 1) return solveCall.mathjs!(math, a, b);
    const factor = math.lup(a);
    return { lusolve: () => math.lusolve(factor, b) };
  },
};

export const factorInverseCall: Call = {
  ...inverseCall,
  hermitian: false,
  ours({ a }, options) {
    const factor = choleskySync(a, options);
    return { promised: () => factor.inverse(options), sync: () => factor.inverseSync(options) };
  },
  openblas: (la, problem) => blas.inverse(la, problem, 'beforehand'),
  mlMatrix: (ml, a) => factorSolveCall.mlMatrix!(ml, a, ml.Matrix.eye(a.rows)),
};

export const rcondCall: Call = {
  shapes: shapes(['square']),
  flops: choleskyCall.flops,
  input,
  ours({ a }, options) {
    const factor = choleskySync(a, options);
    return { promised: () => factor.rcond(options), sync: () => factor.rcondSync(options) };
  },
  openblas: (la, problem) => blas.rcond(la, problem, oneNorm({ ...problem.a, interleaved: la.complex })),
  numpyTs: (np, a) => ({ cond: () => 1 / Number(np.linalg.cond(a, 1)) }),
  check: ({ a }, output) => probeRcond(a, output),
};
