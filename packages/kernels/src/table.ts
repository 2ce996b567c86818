// Every kernel, under the name that graphs call it by.
import { TilewiseError, type View } from '@tilewise/tiles';
import { BAND_KERNELS } from './band/table.js';
import { add, copy, zero } from './blas/add.js';
import { gemm } from './blas/gemm.js';
import { gemmSizes } from './blas/gemm-sizes.js';
import { exactResidual } from './blas/exact-residual.js';
import { merge } from './blas/merge.js';
import { syrk } from './blas/syrk.js';
import { trmm } from './blas/trmm.js';
import { trsm } from './blas/trsm.js';
import { CHASE_KERNELS } from './chase/table.js';
import { lauum } from './cholesky/lauum.js';
import { potrf } from './cholesky/potrf.js';
import { applyRotations, findRotations } from './cholesky/rotate.js';
import { trtri } from './cholesky/trtri.js';
import { square, type Definition, type KernelArgs } from './definition.js';
import { DIVIDE_KERNELS } from './divide/table.js';
import { IN_PLACE, LOOPS, PASS, PRODUCT, REFLECTING, TALLYING, TINY, type Given } from './kinds.js';
import { measure, weigh } from './layout/sizes.js';
import { transfer } from './layout/transfer.js';
import { swap } from './lu/exchanges.js';
import { getrf } from './lu/getrf.js';
import { factor } from './qr/factor.js';
import { pivotedSteps } from './qr/pivoted.js';
import { reflect } from './qr/reflect.js';
import { oneTile, twoTiles } from './qr/stack.js';
import { VALUE_KERNELS } from './values/table.js';

const maybeAdjoint = (a: View, adjoint?: boolean): View => (adjoint ? a.adjoint() : a);

const fitted = (from: View, to: View, { leading }: KernelArgs): View =>
  leading ? from.block(0, 0, Math.min(from.rows, to.rows), Math.min(from.cols, to.cols)) : from;

/** Gives every definition the same properties in the same order, which makes them quick to read. */
function define(given: Given): Definition {
  const {
    inputs,
    outputs,
    strided = false,
    apart = 0,
    endsReal = false,
    inPlace = false,
    cubic = true,
    tiny,
    narrow,
    run,
    runAll,
  } = given;
  return { inputs, outputs, strided, apart, endsReal, inPlace, cubic, tiny, narrow, run, runAll };
}

function triangular(kernel: typeof trsm): Given {
  return {
    inputs: 1,
    outputs: 1,
    apart: 1,
    tiny: TINY.solve,
    run(ops, { side = 'left', triangle = 'lower', adjoint, alpha = 1, leading, unit = false }, whole, b) {
      if ((side !== 'left' && side !== 'right') || (triangle !== 'lower' && triangle !== 'upper')) {
        throw new TilewiseError('OPTION', `There is no side "${side}" with triangle "${triangle}".`);
      }
      const order = Math.min(side === 'left' ? b.rows : b.cols, whole.rows, whole.cols);
      const t = leading ? whole.block(0, 0, order, order) : square(whole);
      kernel(ops, side, b, alpha, maybeAdjoint(triangle === 'lower' ? t.lower() : t.upper(), adjoint), unit);
    },
  };
}

/** The TS and TT kernels differ only in the band of the tile that is zeroed. */
function eliminating(band: (a: View) => View): Given {
  return {
    ...REFLECTING,
    inputs: 0,
    outputs: 3,
    run: (ops, _, r, a, t) => factor(ops, twoTiles(r, band(a)), t),
  };
}

function updating(band: (a: View) => View): Given {
  return {
    ...REFLECTING,
    inputs: 2,
    outputs: 2,
    run: (ops, args, v, t, top, body) => reflect(ops, band(v), v.cols, t, top, body, args),
  };
}

const KERNELS: Record<string, Given> = {
  copy: { ...PASS, inputs: 1, outputs: 1, run: (ops, _, from, to) => copy(ops, to, from) },
  add: {
    ...PASS,
    inputs: 2,
    outputs: 1,
    run: (ops, { alpha = 1, beta = 1 }, a, b, c) => add(ops, c, alpha, a, beta, b),
  },
  axpby: {
    ...PASS,
    inputs: 1,
    outputs: 1,
    run: (ops, { alpha = 1, beta = 1 }, a, b) => add(ops, b, alpha, a, beta, b),
  },
  clearPartial: { ...PASS, inputs: 0, outputs: 1, run: (ops, _, sum) => zero(ops, sum) },
  addPartial: { ...PASS, inputs: 1, outputs: 1, run: (ops, _, part, sum) => add(ops, sum, 1, part, 1, sum) },
  transfer: {
    ...TALLYING,
    inputs: 1,
    outputs: 2,
    run: (ops, args, from, to, sums) => transfer(ops, to, fitted(from, to, args), sums),
  },
  transferChecked: {
    ...TALLYING,
    inputs: 2,
    outputs: 2,
    run: (ops, _, from, mirror, to, sums) => transfer(ops, to, from, sums, { view: mirror, write: false }),
  },
  transferMirrored: {
    ...TALLYING,
    inputs: 1,
    outputs: 3,
    run: (ops, args, from, to, mirror, sums) =>
      transfer(ops, to, fitted(from, to, args), sums, { view: mirror, write: true }),
  },
  measure: { ...TALLYING, inputs: 1, outputs: 1, run: (ops, _, a, norms) => measure(ops, norms, a) },
  weigh: { ...TALLYING, inputs: 2, outputs: 1, run: (ops, _, a, x, y) => weigh(ops, y, a, x) },
  merge: {
    ...PASS,
    strided: false,
    inputs: 1,
    outputs: 3,
    run: (ops, _, p, x, y, z) => merge(ops, [p, x, y, z]),
  },
  gemm: {
    ...PRODUCT,
    inputs: 2,
    outputs: 1,
    run: (ops, { alpha = 1, adjointA, adjointB, overwrite }, a, b, c) =>
      gemm(ops, c, alpha, maybeAdjoint(a, adjointA), maybeAdjoint(b, adjointB), overwrite ? 0 : 1),
  },
  syrk: {
    ...PRODUCT,
    inputs: 1,
    outputs: 1,
    run: (ops, { alpha = 1, adjoint, overwrite }, a, c) =>
      syrk(ops, c, alpha, maybeAdjoint(a, adjoint), overwrite ? 0 : 1),
  },
  trsm: triangular(trsm),
  trmm: triangular(trmm),
  potrf: { ...IN_PLACE, tiny: TINY.cholesky, run: (ops, _, a) => potrf(ops, square(a)) },
  trtri: { ...IN_PLACE, run: (ops, _, a) => trtri(ops, square(a)) },
  lauum: { ...IN_PLACE, run: (ops, _, a) => lauum(ops, square(a)) },
  rotg: {
    ...LOOPS,
    inputs: 0,
    outputs: 3,
    run: (_, { downdate }, l, x, rotations) => findRotations(square(l), x, rotations, !downdate),
  },
  rot: {
    ...LOOPS,
    inputs: 1,
    outputs: 2,
    run: (_, { downdate }, rotations, x, l) => applyRotations(rotations, l, x, !downdate),
  },
  getrf: { inputs: 0, outputs: 2, endsReal: true, tiny: TINY.inverse, runAll: getrf },
  swap: { inputs: 1, outputs: 1, inPlace: true, cubic: false, tiny: TINY.pass, runAll: swap },
  gemmSizes: {
    inputs: 2,
    outputs: 1,
    endsReal: true,
    tiny: TINY.product,
    run: (ops, { step = 1 }, a, x, c) => gemmSizes(ops, c, a, x, step),
  },
  geqrt: { ...REFLECTING, inputs: 0, outputs: 2, run: (ops, _, a, t) => factor(ops, oneTile(a), t) },
  unmqr: {
    ...REFLECTING,
    inputs: 2,
    outputs: 1,
    run: (ops, args, v, t, c) => reflect(ops, v.lower(-1), Math.min(v.rows, v.cols), t, c, c, args),
  },
  tsqrt: eliminating((a) => a),
  ttqrt: eliminating((a) => a.upper()),
  tsmqr: updating((v) => v),
  ttmqr: updating((v) => v.upper()),
  geqp: {
    inputs: 0,
    outputs: 3,
    // One native call takes every step.
    tiny: 0,
    run: (ops, { from = 0, count, tolerance = 0 }, a, c, labels) =>
      pivotedSteps(ops, a, c, labels, from, count ?? a.cols, tolerance),
  },
  ...BAND_KERNELS,
  ...CHASE_KERNELS,
  ...DIVIDE_KERNELS,
  ...VALUE_KERNELS,
  residual: {
    inputs: 2,
    outputs: 2,
    apart: 1,
    ...LOOPS,
    run: (_, { adjoint }, a, x, high, low) => exactResidual(maybeAdjoint(a, adjoint), x, high, low),
  },
};

export const DEFINITIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries(KERNELS).map(([name, given]) => [name, define(given)]),
);
