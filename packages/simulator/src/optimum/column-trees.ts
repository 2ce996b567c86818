/**
 * The ways to reduce one column with TT kernels. Both rows leave an elimination waiting for the same tasks, so it
 * does not matter which is the pivot, and eliminations with no row in common commute. What remains of a list is a
 * binary tree for each column, with the rows as leaves: (2n − 3)!! trees for n rows. The order in which one pivot
 * meets its rows is part of the tree's shape.
 */
import type { Elimination } from '@tilewise/dag';

/** A subset of the rows is a bit mask. Trees on this many rows are far too many to visit anyway. */
export const MOST_ROWS = 30;

/** The trees of column `col`, one for each graph up to the naming of rows. */
export function columnTrees(rows: number, col: number): Generator<Elimination[]> {
  if (col === 0) return shapes(0, rows);
  return trees(
    Array.from({ length: rows - col }, (_, index) => col + index),
    col,
  );
}

/** The last elimination joins a part that holds the top row to the rest. */
function* trees(rows: readonly number[], col: number): Generator<Elimination[]> {
  if (rows.length === 1) yield [];
  for (let mask = 2; mask < 2 ** rows.length; mask += 2) {
    const [kept, zeroed] = [0, 1].map((bit) => rows.filter((_, index) => ((mask >> index) & 1) === bit));
    const last = { row: zeroed[0], pivot: kept[0], col };
    for (const left of trees(kept, col)) {
      for (const right of trees(zeroed, col)) yield [...left, ...right, last];
    }
  }
}

/** Nothing tells the rows apart in the first column, so only a tree's shape counts. */
function* shapes(top: number, count: number): Generator<Elimination[]> {
  if (count === 1) yield [];
  for (let kept = Math.ceil(count / 2); kept < count; kept++) {
    const last = { row: top + kept, pivot: top, col: 0 };
    let lefts = 0;
    for (const left of shapes(top, kept)) {
      // Two halves of one size can be swapped, so the right one never comes later in the order than the left.
      let rights = 2 * kept === count ? ++lefts : Infinity;
      for (const right of shapes(top + kept, count - kept)) {
        if (rights-- === 0) break;
        yield [...left, ...right, last];
      }
    }
  }
}
