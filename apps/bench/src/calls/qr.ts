import { qr, qrSync } from '@tilewise/linalg';
import * as blas from '../lapack/qr.js';
import { probeAdjointQ, probeQ, probeQr } from '../probes.js';
import { leadingColumns, randomMatrix } from '../problem.js';
import { operand, type Call, type NDArray } from './call.js';
import { ANY_OUTLINE, shapes } from './shapes.js';

/** mathjs always forms an m x m Q, which takes seconds for a long column. */
const MATHJS_MOST_ROWS = 300;

type Factors = { q: NDArray; r: NDArray };

export const qrCall: Call = {
  shapes: shapes(ANY_OUTLINE),
  flops: ({ rows, cols, width }) => 2 * rows * cols * (Math.min(rows, cols) + 2 * width),
  // OpenBLAS has up to ten ways, and each must be tried.
  mostFlops: 8e9,
  input: ({ rows, cols }, complex) => ({ a: randomMatrix(rows, cols, complex, 1) }),
  ours: ({ a }, options) => ({
    promised: async () => (await qr(a, options)).r(),
    sync: () => qrSync(a, options).rSync(),
  }),
  openblas: blas.r,
  numpyTs: (np, a) => ({ qr: () => np.linalg.qr(a, 'r') as NDArray }),
  mlMatrix: (ml, a) => ({ QR: () => new ml.QrDecomposition(a).upperTriangularMatrix }),
  mathjs: (math, a) => ({ ...(a.size()[0] <= MATHJS_MOST_ROWS && { qr: () => math.qr(a).R }) }),
  check: ({ a }, output) => probeQr(a, output),
};

export const formQCall: Call = {
  ...qrCall,
  flops: (size) => 2 * qrCall.flops(size),
  ours: ({ a }, options) => ({
    promised: async () => (await qr(a, options)).q(),
    sync: () => qrSync(a, options).qSync(),
  }),
  openblas: blas.q,
  numpyTs: (np, a) => ({
    qr() {
      const { q, r } = np.linalg.qr(a) as Factors;
      r.dispose();
      return q;
    },
  }),
  mlMatrix: (ml, a) => ({ QR: () => new ml.QrDecomposition(a).orthogonalMatrix }),
  mathjs: (math, a) => ({ ...(a.size()[0] <= MATHJS_MOST_ROWS && { qr: () => math.qr(a).Q }) }),
  check: ({ a }, output) => probeQ(a, output),
};

/** Qᴴ·B. The JavaScript peers cannot apply reflectors, so they multiply by a Qᴴ that was formed beforehand. */
export const applyQCall: Call = {
  ...qrCall,
  shapes: shapes(ANY_OUTLINE, 'any'),
  input(size, complex) {
    const { a } = qrCall.input(size, complex);
    return { a, b: leadingColumns(a, size.width) };
  },
  ours({ a, b }, options) {
    const [factor, adjoint] = [qrSync(a, options), { ...options, adjoint: true }];
    return {
      promised: () => factor.applyQ(operand(b), adjoint),
      sync: () => factor.applyQSync(operand(b), adjoint),
    };
  },
  openblas: blas.applyAdjoint,
  numpyTs(np, a, b) {
    const adjoint = np.ascontiguousarray(np.transpose((np.linalg.qr(a, 'complete') as Factors).q));
    return { matmul: () => np.linalg.matmul(adjoint, b) };
  },
  mlMatrix: undefined,
  mathjs(math, a, b) {
    const adjoint = a.size()[0] <= MATHJS_MOST_ROWS && math.ctranspose(math.qr(a).Q);
    return { ...(adjoint && { multiply: () => math.multiply(adjoint, b) }) };
  },
  check: ({ a, b }, output) => probeAdjointQ(a, b!, output),
};
