// Both full-rank problems are the augmented system  r + M·y = f,  Mᴴ·r = g,  for a tall M = Q·R.
// Least squares has M = A, f = B and g = 0, and its answer is y. The minimum-norm problem has M = Aᴴ, f = 0
// and g = B, and its answer is r. Refining r and y together is Björck's method.
import type { View } from '@tilewise/tiles';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { balanced, exactResiduals, refine } from '../../condition/refine.js';
import type { Operand } from '../../input/operand.js';
import { addTo, columnLengths, copy, copyOf, padded, rowRange, zeros } from '../../layout/whole.js';
import { timesQ, type Decomposition } from '../decomposition.js';
import { solveR } from '../triangle.js';

export interface Solution {
  x: View;
  residualNorms: Float64Array;
}

/** Gives r and y in place of f and g. */
function* solveAugmented(work: Workspace, qr: Decomposition, f: View, g: View): Steps<[r: View, y: View]> {
  yield* solveR(work, qr.parts[0], g, true);
  yield* timesQ(work, qr, f, true);
  const top = rowRange(f, 0, qr.cols);
  const y = addTo(work, copyOf(work, top), -1, g);
  copy(work, top, g);
  yield* solveR(work, qr.parts[0], copy(work, g, y), false);
  work.memory.discard(y);
  yield* timesQ(work, qr, f, false);
  return [f, g];
}

/** The best fit, from the factors of a tall A and D = Qᴴ·B. It overwrites the top of D. */
export function* solveTall(work: Workspace, qr: Decomposition, d: View): Steps<View> {
  const x = rowRange(d, 0, qr.cols);
  yield* solveR(work, qr.parts[0], x, false);
  return x;
}

/** The same, refined. `a` is the matrix that was factored, and `lengths` are those of its columns. */
export function* refineTall(
  work: Workspace,
  reporter: Reporter,
  qr: Decomposition,
  lengths: Float64Array,
  a: Operand,
  b: View,
): Steps<Solution> {
  const residual = exactResiduals(work, a);
  const g = zeros(work, qr.cols, b.cols, b.plane !== 0);
  const [x, r] = yield* balanced(work, b, 1, function* (f) {
    function* correct([y, r]: View[]): Steps<View[]> {
      const [top, bottom] = [yield* residual(f, r, y, false), yield* residual(g, undefined, r, true)];
      return (yield* solveAugmented(work, qr, top, bottom)).reverse();
    }
    const start = (yield* solveAugmented(work, qr, copyOf(work, f), copyOf(work, g))).reverse();
    return yield* refine(work, reporter, start, correct, lengths);
  });
  return { x, residualNorms: columnLengths(work, r) };
}

/** The shortest X with A·X = B, from the factors of Aᴴ. */
export function* solveWide(work: Workspace, qr: Decomposition, b: View): Steps<View> {
  const x = padded(work, b, qr.rows);
  yield* solveR(work, qr.parts[0], rowRange(x, 0, qr.cols), true);
  yield* timesQ(work, qr, x, false);
  return x;
}

/** The same, refined. */
export function* refineWide(
  work: Workspace,
  reporter: Reporter,
  qr: Decomposition,
  a: Operand,
  b: View,
): Steps<View> {
  const residual = exactResiduals(work, a);
  const f = zeros(work, qr.rows, b.cols, b.plane !== 0);
  const [x] = yield* balanced(work, b, qr.norm, function* (g) {
    const start = yield* solveAugmented(work, qr, copyOf(work, f), copyOf(work, g));
    return yield* refine(work, reporter, start, function* ([r, y]) {
      return yield* solveAugmented(
        work,
        qr,
        yield* residual(f, r, y, true),
        yield* residual(g, undefined, r, false),
      );
    });
  });
  return x;
}
