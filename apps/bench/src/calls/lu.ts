/** The calls on a general square matrix. */
import { determinant, determinantSync, lu, luSync } from '@tilewise/linalg';
import * as blas from '../lapack/lu.js';
import { probeLogDeterminant, probeLu } from '../probes.js';
import { randomMatrix, randomVector } from '../problem.js';
import type { Call } from './call.js';
import { inverseCall, solveCall } from './cholesky.js';
import { shapes } from './shapes.js';

const input: Call['input'] = ({ rows: n, width }, complex) => ({
  a: randomMatrix(n, n, complex, 1),
  b: width > 0 ? randomMatrix(n, width, complex, 4) : undefined,
});

export const generalSolveCall: Call = {
  ...solveCall,
  flops: ({ rows: n, width }) => (2 * n ** 3) / 3 + 2 * n * n * width,
  hermitian: false,
  input,
  openblas: blas.solve,
  mlMatrix: (ml, a, b) => ({ LU: () => ml.solve(a, b) }),
};

export const generalSolveManyCall: Call = { ...generalSolveCall, shapes: shapes(['square'], 'several') };

export const generalInverseCall: Call = {
  ...inverseCall,
  flops: ({ rows: n }) => 2 * n ** 3,
  hermitian: false,
  input,
  openblas: blas.inverse,
  mlMatrix: (ml, a) => ({ LU: () => ml.inverse(a) }),
};

export const luCall: Call = {
  shapes: shapes(['square']),
  flops: generalSolveCall.flops,
  input,
  ours: ({ a }, options) => ({
    async promised() {
      const factor = await lu(a, options);
      return [await factor.lower(), await factor.upper()];
    },
    sync() {
      const factor = luSync(a, options);
      return [factor.lowerSync(), factor.upperSync()];
    },
  }),
  openblas: blas.factors,
  mlMatrix: (ml, a) => ({
    LU() {
      const factor = new ml.LuDecomposition(a);
      return [factor.lowerTriangularMatrix, factor.upperTriangularMatrix];
    },
  }),
  mathjs: (math, a) => ({
    lup() {
      const { L, U } = math.lup(a);
      return [L, U];
    },
  }),
  check: ({ a }, output) => probeLu(a, output),
};

/**
 * A is D + u·vᵀ with its rows rotated, so |det A| = det D · |1 + vᵀ·D⁻¹·u|. The real part of u is v, which keeps the
 * second factor from 0. B holds the logarithm, for the check.
 */
const knownDeterminant: Call['input'] = ({ rows: n }, complex) => {
  const [v, w] = [randomVector(n, 1), complex ? randomVector(n, 3) : new Float64Array(n)];
  const d = randomVector(n, 5).map((x) => 1.5 + x / 2);
  const [data, imag] = [new Float64Array(n * n), complex ? new Float64Array(n * n) : undefined];
  let [log, re, im] = [0, 1, 0];
  for (let i = 0; i < n; i++) {
    const start = ((i + 1) % n) * n;
    for (let j = 0; j < n; j++) data[start + j] = v[i] * v[j];
    for (let j = 0; imag && j < n; j++) imag[start + j] = w[i] * v[j];
    data[start + i] += d[i];
    log += Math.log(d[i]);
    re += (v[i] * v[i]) / d[i];
    im += (v[i] * w[i]) / d[i];
  }
  const b = { rows: 1, cols: 1, data: Float64Array.of(log + Math.log(Math.hypot(re, im))) };
  return { a: { rows: n, cols: n, data, imag }, b };
};

export const determinantCall: Call = {
  ...luCall,
  input: knownDeterminant,
  ours: ({ a }, options) => ({
    promised: async () => (await determinant(a, options)).logAbs,
    sync: () => determinantSync(a, options).logAbs,
  }),
  openblas: blas.logDeterminant,
  numpyTs: (np, a) => ({ det: () => Math.log(Math.abs(Number(np.linalg.det(a)))) }),
  mlMatrix: (ml, a) => ({ determinant: () => Math.log(Math.abs(ml.determinant(a))) }),
  mathjs: (math, a) => ({ det: () => Math.log(math.abs(math.det(a))) }),
  check: ({ a, b }, output) => probeLogDeterminant(a, b!.data[0], output),
};
