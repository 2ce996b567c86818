// The rows of a fit that grows: a few that stand for all that have been folded, and under them those that are too few
// to be worth a fold yet.
import { allocate, TilewiseError, View } from '@tilewise/tiles';
import type { Reporter } from '../../call/reporter.js';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { Operand } from '../../input/operand.js';
import type { Untyped } from '../../input/types.js';
import { inBlocks } from '../../layout/blocks.js';
import { load, loadWhole } from '../../layout/load.js';
import { clear, columnLengths, columnRange, copy, rowRange } from '../../layout/whole.js';
import type { LeastSquaresOptions as Options } from '../../options.js';
import { toleranceOf } from './fit.js';
import { fold } from './fold.js';
import { leastSquares, type LeastSquares } from './lstsq.js';
import { rootsOf, weigh } from './weights.js';

/** Fewer entries than this, or fewer rows than A has columns, cost a fold mostly its fixed part. */
const LEAST_ENTRIES = 2 ** 14;

export type Operands = [a: Operand, b: Operand];

/** Rows of [A B]. */
interface Batch {
  rows: View;
  cols: number;
  vector: boolean;
}

/** Room that outlives a call. */
export function ownMatrix(rows: number, cols: number, complex: boolean): View {
  const plane = complex ? Math.max(1, rows * cols) : 0;
  return new View(
    { data: allocate(rows * cols + plane, 'The rows of a fit') },
    0,
    rows,
    cols,
    1,
    rows,
    plane,
  );
}

/** A checked and weighted copy of a batch, with `above` rows before it and one after it that are not set. */
export function stack(
  work: Workspace,
  { weights }: Options,
  [a, b]: Operands,
  above: number,
  complex: boolean,
): Batch {
  const all = work.memory.matrix(above + a.rows + 1, a.cols + b.cols, complex || a.complex || b.complex);
  const own = rowRange(all, above, above + a.rows);
  load(work, a, inBlocks(columnRange(own, 0, a.cols)));
  load(work, b, inBlocks(columnRange(own, a.cols, own.cols)));
  const kept = weights ? weigh(work, own, rootsOf(work, 'weights', weights, a.rows, 'row')) : own;
  if (kept !== own) copy(work, rowRange(own, 0, kept.rows), kept);
  return { rows: rowRange(all, 0, above + kept.rows + 1), cols: a.cols, vector: b.vector };
}

function lastNotZero(work: Workspace, a: View): View | undefined {
  for (let i = a.rows - 1; i >= 0; i--) {
    const row = rowRange(a, i, i + 1);
    if (columnLengths(work, row.transpose())[0] > 0) return row;
  }
  return undefined;
}

export class Rows {
  observations = 0;
  /** The first `count` rows are in use, and the first `folded` of those stand for others. */
  private held: Batch | undefined = undefined;
  private count = 0;
  private folded = 0;
  /** A row of A as it was given, to compare the sizes of later ones with; and whether any differed widely. */
  private witness: View | undefined = undefined;
  private uneven = false;

  *add(work: Workspace, reporter: Reporter, options: Options, operands: Operands): Steps<void> {
    const { held, count, folded } = this;
    const [given] = operands;
    // An empty list of rows does not say how long they are.
    if (given.rows === 0 && given.cols === 0) return;
    const due = count + given.rows - folded > Math.max(given.cols + 1, LEAST_ENTRIES / (given.cols + 1));
    const above = due ? count : 0;
    const batch = stack(work, options, operands, above, !!held?.rows.plane);
    this.checkShape(batch);
    const { rows, cols } = batch;
    const [last, added] = [rows.rows - 1, rows.rows - 1 - above];
    if (last <= cols || !due) this.hold(work, batch, count, rowRange(rows, above, last));
    else {
      if (held) copy(work, rowRange(rows, 0, count), rowRange(held.rows, 0, count));
      const under = rows.block(last, 0, 1, cols);
      if (this.witness) copy(work, under, this.witness);
      else clear(work, under);
      const sample = this.uneven ? undefined : rows.block(folded, 0, last + 1 - folded, cols);
      const result = yield* fold(work, reporter, options, { rows: rowRange(rows, 0, last), cols, sample });
      options.signal?.throwIfAborted();
      this.hold(work, batch, 0, result.rows);
      const witness = lastNotZero(work, rows.block(folded, 0, last - folded, cols));
      if (witness) this.witness = copy(work, ownMatrix(1, cols, rows.plane !== 0), witness);
      [this.folded, this.uneven] = [cols + 1, result.uneven];
    }
    this.observations += added;
  }

  solve(work: Workspace, reporter: Reporter, options: Options): Steps<LeastSquares<Untyped>> {
    if (!this.held) throw new TilewiseError('SHAPE', 'There is nothing to fit: add some rows first.');
    const { cols, vector } = this.held;
    const rows = rowRange(this.held.rows, 0, this.count);
    const [a, b] = [
      Operand.of('A', columnRange(rows, 0, cols)),
      Operand.of('B', columnRange(rows, cols, rows.cols)),
    ];
    b.vector = vector;
    // Folded rows differ in size whatever their weights were, so they must not be levelled to judge the rank.
    const rankTolerance = this.folded ? toleranceOf(options, this.observations, cols) : options.rankTolerance;
    const how = { ...options, rankTolerance, refine: false };
    return leastSquares(work, reporter, how, a, b, loadWhole(work, b, false), this.observations);
  }

  private checkShape({ rows, cols }: Batch): void {
    const { held } = this;
    if (!held || (cols === held.cols && rows.cols === held.rows.cols)) return;
    const message = `This batch has ${cols} columns in A and ${rows.cols - cols} in B, but the earlier ones had ${held.cols} and ${held.rows.cols - held.cols}.`;
    throw new TilewiseError('SHAPE', message);
  }

  /** Keeps `rows` under the first `from` that are held. */
  private hold(work: Workspace, { cols, vector }: Batch, from: number, rows: View): void {
    const end = from + rows.rows;
    const before = this.held?.rows;
    if (!before || end > before.rows || (rows.plane && !before.plane)) {
      const room = ownMatrix(Math.max(end, 2 * from), rows.cols, rows.plane !== 0);
      if (before) copy(work, rowRange(room, 0, from), rowRange(before, 0, from));
      this.held = { rows: room, cols, vector: this.held?.vector ?? vector };
    }
    copy(work, rowRange(this.held!.rows, from, end), rows);
    this.count = end;
  }
}
