// Systems whose matrix is already a triangle.
import { TilewiseError, type View } from '@tilewise/tiles';
import { perform, performSync, type Operation } from '../call/perform.js';
import type { Reporter } from '../call/reporter.js';
import type { Workspace } from '../call/workspace.js';
import { solveLowerJob } from '../cholesky/solve.js';
import { toRightHandSide, toSquare } from '../input/forms.js';
import type { Operand } from '../input/operand.js';
import { cut, Tiles } from '../input/tiles.js';
import type { Answer, Columns, MatrixInput, Untyped } from '../input/types.js';
import { blocksOf, diagonalOf, largest } from '../layout/blocks.js';
import { onColumns, stripOf, sweepCost, triangleSweep } from '../layout/columns.js';
import { isLower, load, loadWhole } from '../layout/load.js';
import { storeAnswer } from '../layout/store.js';
import { checkFinite } from '../layout/validate.js';
import { measure, rowOf } from '../layout/whole.js';
import { NO_OPTIONS, type TriangularOptions } from '../options.js';
import { BRIEF_SECONDS, continued, evenSide, HOLD_SECONDS, NO_PLAN, realFlops } from '../plan/plan.js';

/** The side of a tile, unless given. */
const TILE = 288;

/** With so few columns to solve for, the triangle is read about once. */
const FEW_COLUMNS = 4;

function checkDiagonal(work: Workspace, l: Tiles, checkEntries: () => void): void {
  const [real, imaginary] = [diagonalOf(work, l), l.complex ? diagonalOf(work, l, true) : undefined];
  for (let k = 0; k < real.length; k++) {
    const size = Math.abs(real[k]) + (imaginary ? Math.abs(imaginary[k]) : 0);
    if (size > 0 && size < Infinity) continue;
    checkEntries();
    if (size === 0)
      throw new TilewiseError('SINGULAR', `singular: diagonal entry ${k + 1} is zero.`, { index: k + 1 });
  }
}

/** An upper triangle that is taken for a lower one would count as its diagonal alone. */
function warnIfUpper(work: Workspace, reporter: Reporter, { view: t }: Operand): void {
  if (!t || t.rows < 2 || t.get(1, 0) !== 0 || t.get(t.rows - 1, t.rows - 2) !== 0) return;
  const isZero = (part: View): boolean => largest(rowOf(work, measure(work, part), 0)) === 0;
  if (isZero(t.lower(-1)) && !isZero(t.upper(1)))
    reporter.warn(
      'T has entries above its diagonal and none below, but only its lower triangle is read. Set triangle to "upper".',
    );
}

const SOLVE: Operation<MatrixInput, unknown, TriangularOptions, Untyped> = {
  honours: ['triangle', 'adjoint'],
  *steps(work, reporter, { triangle, adjoint = false, tile: given, cluster }, left, right) {
    const t = toSquare('T', left);
    const b = toRightHandSide(right, t.rows);
    if (!triangle) warnIfUpper(work, reporter, t);
    // An upper triangle is the adjoint of a lower one.
    const upper = triangle === 'upper';
    const job = solveLowerJob(adjoint !== upper);
    const tile = given ?? evenSide(t.rows, TILE);
    const starts = cut(t.rows, tile);
    reporter.follow(
      continued(
        { ...NO_PLAN, method: 'triangular', tile, tileRows: tile },
        realFlops(t.complex, t.rows * t.rows * b.cols),
      ),
    );
    const sweep = triangleSweep(
      { cols: t.cols, across: starts.length - 1, colStarts: starts, complex: t.complex },
      1,
    );
    const cost = sweepCost(work.machine, sweep, b.cols);
    work.prepareFor(cost);
    const x = loadWhole(work, b, t.complex);

    const brief = work.machine.backend === 'native' ? BRIEF_SECONDS : HOLD_SECONDS;
    if (
      t.view &&
      !cluster &&
      !given &&
      (b.cols <= FEW_COLUMNS || sweepCost({ ...work.machine, blocking: true }, sweep, b.cols).seconds < brief)
    ) {
      const l = Tiles.over(upper ? t.view.adjoint() : t.view, starts, starts);
      const checkEntries = (): void => checkFinite(work.ranks, t, blocksOf(l, 'lower'), !upper, upper);
      checkDiagonal(work, l, checkEntries);
      work.runNow(job, [l, Tiles.over(x, starts, cut(x.cols, stripOf(sweep, x.cols)))], cost);
      // NaN or infinity in the triangle always reaches the answer.
      if (!(largest(rowOf(work, measure(work, x), 0)) < Infinity)) checkEntries();
    } else {
      const l = work.memory.tiles({
        rowStarts: starts,
        colStarts: starts,
        complex: t.complex,
        keep: isLower,
      });
      load(work, t, l, { adjoint: upper, form: 'lower' });
      checkDiagonal(work, l, () => {});
      yield* onColumns(work, job, [l], sweep, x, starts);
    }
    return storeAnswer(work, b, x);
  },
};

/** X, where T·X = B, or with `adjoint` Tᴴ·X = B. Only the lower triangle of T is read, unless `triangle` says otherwise. */
export function solveTriangular<B extends Columns, A extends MatrixInput = MatrixInput>(
  t: A,
  b: B,
  options: TriangularOptions = NO_OPTIONS,
): Promise<Answer<B, A>> {
  return perform(SOLVE, options, t, b);
}

export function solveTriangularSync<B extends Columns, A extends MatrixInput = MatrixInput>(
  t: A,
  b: B,
  options: TriangularOptions = NO_OPTIONS,
): Answer<B, A> {
  return performSync(SOLVE, options, t, b);
}
