// Both full-rank problems are the augmented system  r + M·y = f,  Mᴴ·r = g,  for a tall M = Q·R.
// Least squares has M = A, f = B and g = 0, and its answer is y. The minimum-norm problem has M = Aᴴ, f = 0
// and g = B, and its answer is r. Refining r and y together is Björck's method.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { columnLengths, padRows, plus, rowRange, scaleRows, zeros } from '../dense.js';
import type { Operand } from '../input.js';
import { timesQ, type Decomposition } from '../qr/decomposition.js';
import { solveR, type Triangle } from '../qr/triangle.js';
import { balanced, exactResiduals, refine } from './refine.js';

export interface Solution {
  x: DenseMatrix;
  residualNorms: Float64Array;
}

type Pair = [r: DenseMatrix, y: DenseMatrix];

function* solveAugmented(
  call: Call,
  qr: Decomposition,
  triangle: Triangle,
  f: DenseMatrix,
  g: DenseMatrix,
): Steps<Pair> {
  const h = yield* solveR(call, triangle, g, true);
  const d = plus(yield* timesQ(call, qr, f, true), 0, zeros(f.rows, f.cols, h.imag));
  const y = yield* solveR(call, triangle, plus(rowRange(d, 0, qr.cols), -1, h), false);
  d.data.set(h.data);
  d.imag?.set(h.imag ?? new Float64Array(h.data.length));
  return [yield* timesQ(call, qr, d, false), y];
}

/** The refined answer, where `a` is the matrix that was factored. */
export function* refineTall(
  call: Call,
  qr: Decomposition,
  triangle: Triangle,
  b: DenseMatrix,
  a: Operand,
): Steps<Solution> {
  const residual = exactResiduals(call, a);
  const g = zeros(qr.cols, b.cols);
  const [x, r] = yield* balanced(b, 1, function* (f) {
    function* correct([y, r]: DenseMatrix[]): Steps<DenseMatrix[]> {
      const [top, bottom] = [yield* residual(f, r, y, false), yield* residual(g, undefined, r, true)];
      return (yield* solveAugmented(call, qr, triangle, top, bottom)).reverse();
    }
    const start = (yield* solveAugmented(call, qr, triangle, f, g)).reverse();
    return yield* refine(call, start, correct, (y) => scaleRows(y, (i) => triangle.lengths[i]));
  });
  return { x, residualNorms: columnLengths(r) };
}

/** The shortest X with A·X = B, from the factors of Aᴴ. With `a` it is refined. */
export function* solveWide(
  call: Call,
  qr: Decomposition,
  triangle: Triangle,
  b: DenseMatrix,
  a?: Operand,
): Steps<Solution> {
  const residualNorms = new Float64Array(b.cols);
  if (!a) {
    const x = yield* timesQ(call, qr, padRows(yield* solveR(call, triangle, b, true), qr.rows), false);
    return { x, residualNorms };
  }
  const residual = exactResiduals(call, a);
  const f = zeros(qr.rows, b.cols);
  const [x] = yield* balanced(b, qr.norm, function* (g) {
    return yield* refine(call, yield* solveAugmented(call, qr, triangle, f, g), function* ([r, y]) {
      return yield* solveAugmented(
        call,
        qr,
        triangle,
        yield* residual(f, r, y, true),
        yield* residual(g, undefined, r, false),
      );
    });
  });
  return { x, residualNorms };
}
