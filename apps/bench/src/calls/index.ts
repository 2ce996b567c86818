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
import { deficientCall, lstsqCall, qrSolveCall } from './least-squares.js';
import { longSumCall, multiplyCall, oblongCall, vectorCall } from './multiply.js';
import { applyQCall, formQCall, qrCall } from './qr.js';

/** Every call of the sweep, by its name in `--jobs`. */
export const CALLS: Record<string, Call> = {
  cholesky: choleskyCall,
  solve: solveCall,
  'solve-many': solveManyCall,
  inverse: inverseCall,
  'cholesky-solve': factorSolveCall,
  'cholesky-inverse': factorInverseCall,
  'cholesky-rcond': rcondCall,
  qr: qrCall,
  'qr-q': formQCall,
  'qr-apply': applyQCall,
  'qr-solve': qrSolveCall,
  lstsq: lstsqCall,
  'lstsq-deficient': deficientCall,
  multiply: multiplyCall,
  'multiply-vector': vectorCall,
  'multiply-oblong': oblongCall,
  'multiply-long-sum': longSumCall,
};
