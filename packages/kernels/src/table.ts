// Every kernel, under the name that graphs call it by.
import { TilewiseError, type View } from '@tilewise/tiles';
import { add, copy } from './blas/add.js';
import { gemm } from './blas/gemm.js';
import { exactResidual } from './blas/exact-residual.js';
import { merge } from './blas/merge.js';
import { syrk } from './blas/syrk.js';
import { trmm } from './blas/trmm.js';
import { trsm } from './blas/trsm.js';
import { lauum } from './cholesky/lauum.js';
import { potrf } from './cholesky/potrf.js';
import { trtri } from './cholesky/trtri.js';
import { square, type Definition } from './definition.js';
import { measure, weigh } from './layout/sizes.js';
import { transfer } from './layout/transfer.js';
import { factor } from './qr/factor.js';
import { pivotedSteps } from './qr/pivoted.js';
import { reflect } from './qr/reflect.js';
import { oneTile, twoTiles } from './qr/stack.js';

const maybeAdjoint = (a: View, adjoint?: boolean): View => (adjoint ? a.adjoint() : a);

function triangular(kernel: typeof trsm): Definition {
  return {
    inputs: 1,
    outputs: 1,
    apart: 1,
    run(ops, [whole, b], { side = 'left', triangle = 'lower', adjoint, alpha = 1, leading }) {
      if ((side !== 'left' && side !== 'right') || (triangle !== 'lower' && triangle !== 'upper')) {
        throw new TilewiseError('OPTION', `There is no side "${side}" with triangle "${triangle}".`);
      }
      const order = Math.min(side === 'left' ? b.rows : b.cols, whole.rows, whole.cols);
      const t = leading ? whole.block(0, 0, order, order) : whole;
      kernel(ops, side, b, alpha, maybeAdjoint(square(t)[triangle](), adjoint));
    },
  };
}

/** The TS and TT kernels differ only in the band of the tile that is zeroed. */
function eliminating(band: (a: View) => View): Definition {
  return { inputs: 0, outputs: 3, run: (ops, [r, a, t]) => factor(ops, twoTiles(r, band(a)), t) };
}

function updating(band: (a: View) => View): Definition {
  return {
    inputs: 2,
    outputs: 2,
    run: (ops, [v, t, top, body], { adjoint = false }) =>
      reflect(ops, band(v), v.cols, t, top, body, adjoint),
  };
}

const TALLYING = { strided: true, tallies: true };

export const DEFINITIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries<Definition>({
    copy: { inputs: 1, outputs: 1, strided: true, run: (ops, [from, to]) => copy(ops, to, from) },
    add: {
      inputs: 2,
      outputs: 1,
      strided: true,
      run: (ops, [a, b, c], { alpha = 1, beta = 1 }) => add(ops, c, alpha, a, beta, b),
    },
    axpby: {
      inputs: 1,
      outputs: 1,
      strided: true,
      run: (ops, [a, b], { alpha = 1, beta = 1 }) => add(ops, b, alpha, a, beta, b),
    },
    transfer: {
      ...TALLYING,
      inputs: 1,
      outputs: 2,
      run: (ops, [from, to, sums]) => transfer(ops, to, from, sums),
    },
    transferChecked: {
      ...TALLYING,
      inputs: 2,
      outputs: 2,
      run: (ops, [from, mirror, to, sums]) => transfer(ops, to, from, sums, { view: mirror, write: false }),
    },
    transferMirrored: {
      ...TALLYING,
      inputs: 1,
      outputs: 3,
      run: (ops, [from, to, mirror, sums]) => transfer(ops, to, from, sums, { view: mirror, write: true }),
    },
    measure: { ...TALLYING, inputs: 1, outputs: 1, run: (ops, [a, norms]) => measure(ops, norms, a) },
    weigh: { ...TALLYING, inputs: 2, outputs: 1, run: (ops, [a, x, y]) => weigh(ops, y, a, x) },
    merge: { inputs: 1, outputs: 3, run: merge },
    gemm: {
      inputs: 2,
      outputs: 1,
      strided: true,
      run: (ops, [a, b, c], { alpha = 1, adjointA, adjointB, overwrite }) =>
        gemm(ops, c, alpha, maybeAdjoint(a, adjointA), maybeAdjoint(b, adjointB), overwrite ? 0 : 1),
    },
    syrk: {
      inputs: 1,
      outputs: 1,
      strided: true,
      run: (ops, [a, c], { alpha = 1, adjoint, overwrite }) =>
        syrk(ops, c, alpha, maybeAdjoint(a, adjoint), overwrite ? 0 : 1),
    },
    trsm: triangular(trsm),
    trmm: triangular(trmm),
    potrf: { inputs: 0, outputs: 1, run: (ops, [a]) => potrf(ops, square(a)) },
    trtri: { inputs: 0, outputs: 1, run: (ops, [a]) => trtri(ops, square(a)) },
    lauum: { inputs: 0, outputs: 1, run: (ops, [a]) => lauum(ops, square(a)) },
    geqrt: { inputs: 0, outputs: 2, run: (ops, [a, t]) => factor(ops, oneTile(a), t) },
    unmqr: {
      inputs: 2,
      outputs: 1,
      run: (ops, [v, t, c], { adjoint = false }) =>
        reflect(ops, v.lower(-1), Math.min(v.rows, v.cols), t, c, c, adjoint),
    },
    tsqrt: eliminating((a) => a),
    ttqrt: eliminating((a) => a.upper()),
    tsmqr: updating((v) => v),
    ttmqr: updating((v) => v.upper()),
    geqp: {
      inputs: 0,
      outputs: 3,
      run: (ops, [a, c, labels], { from = 0, count = a.cols, tolerance = 0 }) =>
        ops.scratch.scope(() => pivotedSteps(ops, a, c, labels, from, count, tolerance)),
    },
    residual: {
      inputs: 2,
      outputs: 2,
      apart: 1,
      run: (_ops, [a, x, high, low], { adjoint }) => exactResidual(maybeAdjoint(a, adjoint), x, high, low),
    },
  }),
);
