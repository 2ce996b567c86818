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
import { inMemory, type Operand } from '../input.js';
import { store } from '../layout/store.js';
import { checkResult } from '../layout/validate.js';
import { deliver, deliverWhole } from '../layout/write.js';
import type { Matrix } from '../matrix.js';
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

  let scales: Float64Array | undefined;
  if (yield* isSingular(n, scaledInverse(call, r))) {
    // Householder QR is blind to the scale of columns, but not to that of rows.
    const whole = inMemory(a);
    const lengths = columnLengths(transposed(whole));
    if (lengths.every((length) => length <= 1000 * lengths[0] && length >= lengths[0] / 1000))
      throw singular();
    const factors = (scales = lengths.map(unitScale));
    discard(call, qr);
    qr = yield* decompose(call, { name: a.name, ...scaleRows(whole, (i) => factors[i]) });
    r = triangleOf(call, qr);
    if (yield* isSingular(n, scaledInverse(call, r))) throw singular();
  }
  warnOfCondition(call, rcond);
  return { qr, scales };
}

function* solveTiles(call: Call, qr: Decomposition, c: TileMatrix): Steps<TileMatrix> {
  yield* reflect(call, qr, c, { adjoint: true });
  yield* call.run({ R: qr.parts.A, B: c }, (graph, { R, B }) =>
    triangularSolve(graph, R, B, { triangle: 'upper' }),
  );
  return c;
}

export function* solveSquare(call: Call, { qr, scales }: Square, b: DenseMatrix): Steps<DenseMatrix> {
  const tiles = yield* solveTiles(call, qr, loadFor(call, qr, scales ? scaleRows(b, (i) => scales[i]) : b));
  const x = store(call, tiles, { unchecked: true });
  call.discard(tiles);
  return x;
}

export function* invertSquare(call: Call, { qr, scales }: Square): Steps<Matrix> {
  const tiles = yield* solveTiles(call, qr, identityFor(call, qr, qr.cols));
  if (!scales) return deliver(call, tiles).matrix;
  return deliverWhole(call, checkResult(scaleColumns(store(call, tiles), (j) => scales[j])));
}
