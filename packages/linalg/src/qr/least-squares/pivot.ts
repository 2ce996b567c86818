// QR with column pivoting, which reveals rank. With D the scales of R's columns, R·D⁻¹·P = Z·S, and only the
// first `rank` rows of S are not negligible.
//
// Choosing each pivot from all the columns would read the whole matrix at every step. So pivots are chosen a block
// at a time, within a window of the longest columns, for as long as they stay nearly as long as any outside it. The
// block is then applied to the rest by products, on every thread.
import type { View } from '@tilewise/tiles';
import type { Job, Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { Tiles } from '../../input/tiles.js';
import { onColumns } from '../../layout/columns.js';
import {
  clear,
  columnRange,
  copy,
  copyOf,
  counting,
  measure,
  rowRange,
  select,
  zeros,
} from '../../layout/whole.js';

const WINDOW = 32;

/** A pivot may be so many times shorter than the longest column. */
const SLACK = 4;

/** A remainder of so few entries stays in cache, and is pivoted one column at a time. */
const UNBLOCKED_ENTRIES = 2 ** 14;

export interface Pivoted {
  rank: number;
  /** The last diagonal entry over the first. */
  rcond: number;
  /** Zᴴ·C */
  c: View;
  /** Its band hides what lies under the diagonal. */
  s: View;
  /** The column of R that stands at each position of S. */
  order: Int32Array;
  lengths: Float64Array;
}

const ADJOINT = Object.freeze({ adjoint: true });

const REFLECT: Job = {
  key: 'pivoted block',
  names: ['V', 'T', 'S'],
  list(tasks, [V, T, S]) {
    for (let j = 0; j < S.cols; j++)
      tasks.add('unmqr', { reads: [V.lower(0, 0), T.at(0, 0)], updates: S.at(0, j), args: ADJOINT });
  },
};

/** Pivots within one tile from column `from` on, turning C along. Gives the column that now stands at each place. */
function pivotTile(work: Workspace, a: View, c: View, from: number, tolerance: number): Int32Array {
  const labels = zeros(work, 1, a.cols, a.plane !== 0);
  for (let j = 0; j < a.cols; j++) labels.set(0, j, j);
  work.kernels.run('geqp', [a, c, labels], { from, tolerance });
  const order = new Int32Array(a.cols);
  for (let j = 0; j < a.cols; j++) order[j] = labels.get(0, j);
  work.memory.discard(labels);
  return order;
}

/** The longest `count` columns, from the longest down. */
function longestColumns(norms: View, count: number): number[] {
  const chosen: number[] = [];
  for (let j = 0, least = -1; j < norms.cols; j++) {
    const length = norms.get(1, j);
    if (!(length > least)) continue;
    let at = Math.min(chosen.length, count - 1);
    for (; at > 0 && norms.get(1, chosen[at - 1]) < length; at--) chosen[at] = chosen[at - 1];
    chosen[at] = j;
    if (chosen.length === count) least = norms.get(1, chosen[count - 1]);
  }
  return chosen;
}

/** The next pivots among the columns of `rest`. There are none if all are negligible. */
function choosePivots(work: Workspace, rest: View, tolerance: number): number[] {
  const norms = measure(work, rest);
  const longest = longestColumns(norms, WINDOW + 1);
  const outside = longest.length > WINDOW ? norms.get(1, longest.pop()!) : 0;
  const window = select(work, rest, undefined, longest);
  const order = pivotTile(work, window, columnRange(window, 0, 0), 0, Math.max(tolerance, outside / SLACK));
  const pivots: number[] = [];
  for (let k = 0; k < Math.min(window.rows, window.cols) && window.get(k, k) !== 0; k++)
    pivots.push(longest[order[k]]);
  work.memory.discard(window);
  work.memory.discard(norms);
  return pivots;
}

/** Moves the columns `from + pivots` to the places from `from` on. */
function bringForward(
  work: Workspace,
  s: View,
  order: Int32Array,
  from: number,
  pivots: number[],
  spare: View,
): void {
  for (let k = 0; k < pivots.length; k++) {
    const [here, there] = [from + k, from + pivots[k]];
    if (here === there) continue;
    const [one, other] = [columnRange(s, here, here + 1), columnRange(s, there, there + 1)];
    copy(work, spare, one);
    copy(work, one, other);
    copy(work, other, spare);
    [order[here], order[there]] = [order[there], order[here]];
    const displaced = pivots.indexOf(k, k + 1);
    if (displaced >= 0) pivots[displaced] = pivots[k];
  }
}

/** Factors the first `count` columns, and applies that to the others. `factors` is room for T. */
function reflectBlock(work: Workspace, rest: View, count: number, factors: View): Steps<void> {
  const { rows } = rest;
  const [v, t] = [columnRange(rest, 0, count), factors.block(0, 0, count, count)];
  work.kernels.run('geqrt', [v, t]);
  const block = [Tiles.over(v, [0, rows], [0, count]), Tiles.over(t, [0, count], [0, count])];
  const sweep = {
    entries: 2 * rows * count,
    tasks: 1,
    width: 1,
    tile: Math.min(rows, 4 * WINDOW),
    complex: rest.plane !== 0,
  };
  return onColumns(work, REFLECT, block, sweep, columnRange(rest, count, rest.cols), [0, rows]);
}

function divideColumns(a: View, lengths: Float64Array): void {
  const { data } = a.store;
  for (let shift = 0; shift <= a.plane; shift += a.plane || 1) {
    for (let j = 0; j < a.cols; j++) {
      const length = lengths[j] || 1;
      for (let at = a.index(0, j) + shift, end = at + Math.min(a.rows, j + 1); at < end; at++)
        data[at] /= length;
    }
  }
}

/** A column no longer than `tolerance`, once divided by its entry of `lengths`, adds no rank. */
export function* pivot(
  work: Workspace,
  r: View,
  lengths: Float64Array,
  c: View,
  tolerance: number,
): Steps<Pivoted> {
  const { rows, cols } = r;
  const both = work.memory.matrix(rows, cols + c.cols, r.plane !== 0 || c.plane !== 0);
  const [s, turned] = [
    copy(work, columnRange(both, 0, cols), r),
    copy(work, columnRange(both, cols, both.cols), c),
  ];
  divideColumns(s, lengths);
  const [spare, factors] = [
    copyOf(work, columnRange(s, 0, Math.min(1, cols))),
    work.memory.matrix(WINDOW, WINDOW, s.plane !== 0),
  ];

  let order = counting(cols);
  let done = 0;
  while (done < rows) {
    const rest = s.block(done, done, rows - done, cols - done);
    if (rest.rows * rest.cols <= UNBLOCKED_ENTRIES) {
      const before = order;
      order = pivotTile(work, s, turned, done, tolerance).map((place) => before[place]);
      while (done < rows && s.get(done, done) !== 0) done++;
      break;
    }
    const pivots = choosePivots(work, rest, tolerance);
    if (pivots.length === 0) break;
    bringForward(work, s, order, done, pivots, spare);
    yield* reflectBlock(work, both.block(done, done, rest.rows, both.cols - done), pivots.length, factors);
    done += pivots.length;
  }
  clear(work, rowRange(s, done, rows));
  const rcond = done && Math.abs(s.get(rows - 1, rows - 1) / s.get(0, 0));
  return { rank: done, rcond, c: turned, s: s.upper(), order, lengths };
}
