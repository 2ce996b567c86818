import type { Call } from './call.js';
import {
  choleskyCall,
  factorInverseCall,
  factorSolveCall,
  inverseCall,
  rcondCall,
  solveCall,
  solveManyCall,
} from './cholesky.js';
import { addCall, adjointACall, adjointBCall, gramCall, transposeCall } from './everyday.js';
import { deficientCall, lstsqCall, qrSolveCall } from './least-squares.js';
import { determinantCall, generalInverseCall, generalSolveCall, generalSolveManyCall, luCall } from './lu.js';
import { longSumCall, multiplyCall, oblongCall, vectorCall } from './multiply.js';
import { applyQCall, formQCall, qrCall } from './qr.js';
import { eighCall, eigvalshCall, pinvCall, svdCall, svdvalsCall } from './spectral.js';
import { applyLowerCall, solveLowerCall, triangularCall, updateCall } from './triangular.js';

const FAMILIES: Record<string, Record<string, Call>> = {
  'Cholesky, LU and solves': {
    cholesky: choleskyCall,
    solve: solveCall,
    'solve-many': solveManyCall,
    inverse: inverseCall,
    'cholesky-solve': factorSolveCall,
    'cholesky-inverse': factorInverseCall,
    'cholesky-rcond': rcondCall,
    'cholesky-solve-lower': solveLowerCall,
    'cholesky-apply-lower': applyLowerCall,
    'cholesky-update': updateCall,
    lu: luCall,
    'general-solve': generalSolveCall,
    'general-solve-many': generalSolveManyCall,
    'general-inverse': generalInverseCall,
    determinant: determinantCall,
    'solve-triangular': triangularCall,
  },
  'QR and least squares': {
    qr: qrCall,
    'qr-q': formQCall,
    'qr-apply': applyQCall,
    'qr-solve': qrSolveCall,
    lstsq: lstsqCall,
    'lstsq-deficient': deficientCall,
  },
  'eigenvalues and SVD': {
    eigvalsh: eigvalshCall,
    eigh: eighCall,
    svdvals: svdvalsCall,
    svd: svdCall,
    pinv: pinvCall,
  },
  'products and sums': {
    multiply: multiplyCall,
    'multiply-vector': vectorCall,
    'multiply-oblong': oblongCall,
    'multiply-long-sum': longSumCall,
    'multiply-adjoint-a': adjointACall,
    'multiply-adjoint-b': adjointBCall,
    gram: gramCall,
    transpose: transposeCall,
    add: addCall,
  },
};

/** Every call of the sweep, by its name in `--jobs`. */
export const CALLS: Record<string, Call> = Object.assign({}, ...Object.values(FAMILIES));

export const familyOf = (name: string): string =>
  Object.keys(FAMILIES).find((family) => name in FAMILIES[family])!;
