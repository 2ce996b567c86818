import { lstsq, lstsqSync, qrSync } from '@tilewise/linalg';
import * as blas from '../lapack/least-squares.js';
import { probeLeastSquares } from '../probes.js';
import { randomMatrix, withDependentColumns } from '../problem.js';
import { operand, type Call } from './call.js';
import { qrCall } from './qr.js';
import { ANY_OUTLINE, shapes, type Size } from './shapes.js';

/** The rank of a deficient matrix, as a share of full rank. */
const RANK_SHARE = 0.75;

/** A wide matrix of full rank also gets a dependent column, which shows whether an answer is the shortest. */
const allButOneIfWide = ({ rows, cols }: Size): number => (rows < cols ? cols - 1 : cols);
const deficient = ({ rows, cols }: Size): number =>
  Math.max(1, Math.floor(RANK_SHARE * Math.min(rows, cols)));

function withFreeColumns(free: (size: Size) => number): Pick<Call, 'input' | 'check'> {
  return {
    input: (size, complex) => ({
      a: withDependentColumns(randomMatrix(size.rows, size.cols, complex, 1), free(size)),
      b: randomMatrix(size.rows, size.width, complex, 4),
    }),
    check: ({ a, b }, output) => probeLeastSquares(a, b!, output, free({ ...a, width: b!.cols })),
  };
}

/** The peers use their least-squares routines, even on a square matrix, where LU would do without finding a rank. */
export const lstsqCall: Call = {
  shapes: shapes(ANY_OUTLINE, 'any'),
  flops: qrCall.flops,
  mostFlops: qrCall.mostFlops,
  ...withFreeColumns(allButOneIfWide),
  ours: ({ a, b }, options) => ({
    promised: async () => (await lstsq(a, operand(b), options)).x,
    sync: () => lstsqSync(a, operand(b), options).x,
  }),
  openblas: blas.fullRank,
  numpyTs: (np, a, b) => ({
    lstsq() {
      const { x, residuals, s } = np.linalg.lstsq(a, b);
      for (const unwanted of [residuals, s]) unwanted.dispose();
      return x;
    },
  }),
  mlMatrix: (ml, a, b) => ({
    QR: () => new ml.QrDecomposition(a).solve(b),
    SVD: () => new ml.SingularValueDecomposition(a, { autoTranspose: true }).solve(b),
  }),
  mathjs(math, a, b) {
    // pinv fails on a matrix whose entries are declared real.
    const untyped = math.matrix(a.toArray());
    return { pinv: () => math.multiply(math.pinv(untyped), b) };
  },
};

export const deficientCall: Call = {
  ...lstsqCall,
  // Half the flops of gelsy are in products with a vector.
  mostFlops: 3e9,
  ...withFreeColumns(deficient),
  // Every call warns of the rank.
  ours: (problem, options) => lstsqCall.ours(problem, { onWarning() {}, ...options }),
  openblas: blas.anyRank,
};

/** LAPACK has no way from the QR factor of a wide matrix to its shortest solution. */
export const qrSolveCall: Call = {
  ...lstsqCall,
  shapes: shapes(['square', 'tall'], 'any'),
  ours({ a, b }, options) {
    const factor = qrSync(a, options);
    return {
      promised: () => factor.solve(operand(b), options),
      sync: () => factor.solveSync(operand(b), options),
    };
  },
  openblas: (la, problem) => blas.tall(la, problem, 'beforehand'),
  mlMatrix(ml, a, b) {
    const factor = new ml.QrDecomposition(a);
    return { QR: () => factor.solve(b) };
  },
};
