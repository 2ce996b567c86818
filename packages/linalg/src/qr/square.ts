// Square systems by QR.
import type { Reporter } from '../call/reporter.js';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import {
  isSingular,
  NEARLY_SINGULAR,
  reciprocalCondition,
  scaled,
  singular,
  warnOfCondition,
} from '../condition/check.js';
import type { Operator } from '../condition/estimate.js';
import { Operand } from '../input/operand.js';
import type { Tiles } from '../input/tiles.js';
import { sweepCost, triangleSweep } from '../layout/columns.js';
import { inMemory } from '../layout/load.js';
import { columnLengths, copyOf, scaleRows, unitScale } from '../layout/whole.js';
import type { QrOptions } from '../options.js';
import { decompose, discard, timesDiagonal, timesQ, type Decomposition } from './decomposition.js';
import { planQr } from './plan.js';
import { scaledInverse, SOLVE_R, solveR, triangleOf } from './triangle.js';

/** Rows whose lengths are within this factor of each other cannot be why a matrix looks singular. */
const EVEN_ROWS = 1000;

/** The factors of A, or of A with its rows multiplied by `scales`. */
export interface Square {
  qr: Decomposition;
  scales?: Float64Array;
}

export function inverseOf(work: Workspace, { qr, scales }: Square): Operator {
  const inverse: Operator = {
    order: qr.rows,
    complex: qr.complex,
    *apply(x, adjoint) {
      if (!adjoint) yield* timesQ(work, qr, x, true);
      yield* solveR(work, qr.parts[0], x, adjoint);
      if (adjoint) yield* timesQ(work, qr, x, false);
    },
  };
  return scales ? scaled(inverse, scales, 1) : inverse;
}

function* looksSingular(work: Workspace, { parts: [r] }: Decomposition): Steps<boolean> {
  return yield* isSingular(work, scaledInverse(work, r, (yield* triangleOf(work, r)).lengths));
}

/** Factors A, and warns or throws if it is nearly or wholly singular. */
export function* factorSquare(
  work: Workspace,
  reporter: Reporter,
  options: QrOptions,
  a: Operand,
): Steps<Square> {
  const plan = reporter.follow(planQr(work.machine, a.rows, a.rows, a.complex, options));
  const square: Square = { qr: yield* decompose(work, a, plan) };
  const rcond = yield* reciprocalCondition(work, square.qr.norm, inverseOf(work, square));
  if (rcond >= NEARLY_SINGULAR) return square;

  if (yield* looksSingular(work, square.qr)) {
    // Householder QR is blind to the scale of columns, but not to that of rows.
    const whole = inMemory(work, a);
    const lengths = columnLengths(work, whole.transpose());
    if (lengths.every((length) => length <= EVEN_ROWS * lengths[0] && length >= lengths[0] / EVEN_ROWS))
      throw singular();
    discard(work, square.qr);
    square.scales = lengths.map(unitScale);
    square.qr = yield* decompose(
      work,
      Operand.of(a.name, scaleRows(copyOf(work, whole), square.scales)),
      plan,
    );
    if (yield* looksSingular(work, square.qr)) throw singular();
  }
  warnOfCondition(reporter, rcond);
  return square;
}

export function* invertSquare(work: Workspace, { qr, scales }: Square): Steps<Tiles> {
  const [r] = qr.parts;
  const x = yield* timesDiagonal(work, qr, qr.cols, true, scales);
  yield* work.run(SOLVE_R, [r, x], sweepCost(work.machine, triangleSweep(r, 1), x.cols, x.across));
  return x;
}
