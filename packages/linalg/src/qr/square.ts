// Square systems by QR.
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { isSingular } from '../condition/check.js';
import type { Operator } from '../condition/estimate.js';
import type { Tiles } from '../input/tiles.js';
import { sweepCost, triangleSweep } from '../layout/columns.js';
import { timesIdentity, timesQ, type Decomposition } from './decomposition.js';
import { scaledInverse, SOLVE_R, solveR, triangleOf } from './triangle.js';

export function inverseOf(work: Workspace, qr: Decomposition): Operator {
  return {
    order: qr.rows,
    complex: qr.complex,
    *apply(x, adjoint) {
      if (!adjoint) yield* timesQ(work, qr, x, true);
      yield* solveR(work, qr.parts[0], x, adjoint);
      if (adjoint) yield* timesQ(work, qr, x, false);
    },
  };
}

export function* looksSingular(work: Workspace, r: Tiles): Steps<boolean> {
  return yield* isSingular(work, scaledInverse(work, r, (yield* triangleOf(work, r)).lengths));
}

export function* invert(work: Workspace, qr: Decomposition): Steps<Tiles> {
  const [r] = qr.parts;
  const x = yield* timesIdentity(work, qr, qr.cols, true);
  yield* work.run(SOLVE_R, [r, x], sweepCost(work.machine, triangleSweep(r, 1), x.cols, x.across));
  return x;
}
