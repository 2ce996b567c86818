// Every kernel, under the name that graphs call it by.
import { TilewiseError, type View } from '@tilewise/tiles';
import { copy } from './blas/add.js';
import { gemm } from './blas/gemm.js';
import { syrk } from './blas/syrk.js';
import { trmm } from './blas/trmm.js';
import { trsm } from './blas/trsm.js';
import { lauum } from './cholesky/lauum.js';
import { potrf } from './cholesky/potrf.js';
import { trtri } from './cholesky/trtri.js';
import { square, type Definition } from './definition.js';

const maybeAdjoint = (a: View, adjoint?: boolean): View => (adjoint ? a.adjoint() : a);

function triangular(kernel: typeof trsm): Definition {
  return {
    inputs: 1,
    outputs: 1,
    run(ops, [t, b], { side = 'left', triangle = 'lower', adjoint, alpha = 1 }) {
      if ((side !== 'left' && side !== 'right') || (triangle !== 'lower' && triangle !== 'upper')) {
        throw new TilewiseError('OPTION', `There is no side "${side}" with triangle "${triangle}".`);
      }
      kernel(ops, side, b, alpha, maybeAdjoint(square(t)[triangle](), adjoint));
    },
  };
}

export const DEFINITIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries<Definition>({
    copy: { inputs: 1, outputs: 1, run: (ops, [from, to]) => copy(ops, to, from) },
    gemm: {
      inputs: 2,
      outputs: 1,
      run: (ops, [a, b, c], { alpha = 1, adjointA, adjointB, overwrite }) =>
        gemm(ops, c, alpha, maybeAdjoint(a, adjointA), maybeAdjoint(b, adjointB), overwrite ? 0 : 1),
    },
    syrk: {
      inputs: 1,
      outputs: 1,
      run: (ops, [a, c], { alpha = 1, adjoint, overwrite }) =>
        syrk(ops, c, alpha, maybeAdjoint(a, adjoint), overwrite ? 0 : 1),
    },
    trsm: triangular(trsm),
    trmm: triangular(trmm),
    potrf: { inputs: 0, outputs: 1, run: (ops, [a]) => potrf(ops, square(a)) },
    trtri: { inputs: 0, outputs: 1, run: (ops, [a]) => trtri(ops, square(a)) },
    lauum: { inputs: 0, outputs: 1, run: (ops, [a]) => lauum(ops, square(a)) },
  }),
);
