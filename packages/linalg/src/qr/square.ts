// General square systems.
import { triangularSolve } from '@tilewise/dag';
import type { DenseMatrix, TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import {
  isSingular,
  NEARLY_SINGULAR,
  reciprocalCondition,
  singular,
  warnOfCondition,
} from '../condition/judge.js';
import { columnLengths, scaleColumns, scaleRows, transposed, unitScale } from '../dense.js';
import type { Operand } from '../input.js';
import { store } from '../layout/store.js';
import {
  decompose,
  discard,
  identityFor,
  loadFor,
  reflect,
  timesQ,
  type Decomposition,
} from './decomposition.js';
import { scaledInverse, solveR, triangleOf } from './triangle.js';

/** The factors of A, or of A with its rows multiplied by `scales`. */
export interface Square {
  qr: Decomposition;
  scales?: Float64Array;
}

/** Factors A, and warns or throws if it is nearly or wholly singular. */
export function* factorSquare(call: Call, a: Operand): Steps<Square> {
  const n = a.rows;
  let qr = yield* decompose(call, a);
  let r = triangleOf(call, qr);
  const rcond = yield* reciprocalCondition(n, qr.norm, function* (x, adjoint) {
    if (adjoint) return yield* timesQ(call, qr, yield* solveR(call, r, x, true), false);
    return yield* solveR(call, r, yield* timesQ(call, qr, x, true), false);
  });
  if (rcond >= NEARLY_SINGULAR) return { qr };

  // Householder QR is blind to the scale of columns, but not to that of rows.
  const lengths = columnLengths(transposed(a));
  const uneven = lengths.some((length) => length > 1000 * lengths[0] || length < lengths[0] / 1000);
  const scales =
    uneven && (yield* isSingular(n, scaledInverse(call, r))) ? lengths.map(unitScale) : undefined;
  if (scales) {
    discard(call, qr);
    qr = yield* decompose(call, { name: a.name, ...scaleRows(a, (i) => scales[i]) });
    r = triangleOf(call, qr);
  }
  if (yield* isSingular(n, scaledInverse(call, r))) throw singular();
  warnOfCondition(call, rcond);
  return { qr, scales };
}

function* solveTiles(call: Call, qr: Decomposition, c: TileMatrix): Steps<DenseMatrix> {
  yield* reflect(call, qr, c, { adjoint: true });
  yield* call.run({ R: qr.parts.A, B: c }, (graph, { R, B }) =>
    triangularSolve(graph, R, B, { triangle: 'upper' }),
  );
  const x = store(call, c, { unchecked: true });
  call.discard(c);
  return x;
}

export function solveSquare(call: Call, { qr, scales }: Square, b: DenseMatrix): Steps<DenseMatrix> {
  return solveTiles(call, qr, loadFor(call, qr, scales ? scaleRows(b, (i) => scales[i]) : b));
}

export function* invertSquare(call: Call, { qr, scales }: Square): Steps<DenseMatrix> {
  const x = yield* solveTiles(call, qr, identityFor(call, qr, qr.cols));
  return scales ? scaleColumns(x, (j) => scales[j]) : x;
}
