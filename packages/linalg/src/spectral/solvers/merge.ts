// The tasks that join two solved halves. The k columns that deflation keeps are packed, without the halves in which
// they are zero, and multiplied by the vectors of the secular equation. The products become the part's first k columns.
import type { View } from '@tilewise/tiles';
import { BOTH, BOTTOM, COLUMN, TOP, type Columns, type Deflation, type Part } from './deflate.js';
import { LOOP_FLOPS, type Phases } from './phases.js';

/** The most roots, rows or columns of a task. A product this wide repays the packing of its other operand. */
export const BLOCK = 288;

/** Fewer than this are not worth a second task. */
const LEAST_SPLIT = 96;

/** Blocks are whole microkernels wide. */
const UNIT = 24;

/** A root takes about so many passes over the poles. */
const PASSES = 5;

const [ROOTS, WEIGHTS, PRODUCTS] = [0, 1, 2];

/** The vectors on one side. */
export interface Side {
  vectors: View;
  /** As large as the vectors, for their packed columns. */
  spare: View;
  /** Of singular vectors. */
  side?: 'left' | 'right';
}

/** A deflated part, whose values have been multiplied by `scale`. */
export interface Merge extends Deflation {
  part: Part;
  scale: number;
}

/** The size that cuts `length` into an even number of blocks. */
function blockSize(length: number): number {
  if (length < LEAST_SPLIT) return LEAST_SPLIT;
  return UNIT * Math.ceil(length / (2 * Math.ceil(length / (2 * BLOCK))) / UNIT);
}

/** Writes the equation, and the order of the packed columns. Returns how many of them each half has. */
function writeEquation({ values, z, halves }: Columns, table: View, { part, kept }: Merge): [number, number] {
  const { start } = part;
  const counts = [0, 0, 0, 0];
  for (const column of kept) counts[halves[column]]++;
  const next = [0, 0, 0, 0];
  next[BOTH] = counts[TOP];
  next[BOTTOM] = counts[TOP] + counts[BOTH];
  for (let i = 0; i < kept.length; i++) {
    const column = kept[i];
    const place = next[halves[column]]++;
    table.set(start + i, COLUMN.pole, values[column]);
    table.set(start + i, COLUMN.z, z[column]);
    table.set(start + i, COLUMN.place, place);
    table.set(start + place, COLUMN.source, column - start);
  }
  return [counts[TOP] + counts[BOTH], counts[BOTH] + counts[BOTTOM]];
}

/** Gives each solved column among the first k the place of a kept one beyond them. Returns the number of moves. */
function writeMoves({ values }: Columns, table: View, { part: { start }, kept, solved }: Merge): number {
  const end = start + kept.length;
  let moves = 0;
  for (let i = 0, free = 0; i < solved.length; i++) {
    if (solved[i] >= end) continue;
    while (kept[free] < end) free++;
    table.set(start + moves, COLUMN.move, solved[i] - start);
    table.set(start + moves++, COLUMN.move + 1, kept[free] - start);
    values[kept[free]] = values[solved[i]];
    solved[i] = kept[free++];
  }
  return moves;
}

function listEquation(
  tasks: Phases,
  table: View,
  start: number,
  k: number,
  squared: boolean,
  steps: number,
): void {
  const size = blockSize(k);
  for (let from = 0; from < k; from += size) {
    const count = Math.min(size, k - from);
    const pass = LOOP_FLOPS * k * count;
    tasks.add(
      ROOTS,
      squared ? 'singularRoots' : 'eigenRoots',
      [table.block(start, 0, k, COLUMN.root)],
      [table.block(start + from, COLUMN.root, count, 2)],
      PASSES * pass,
      { from, count: steps },
    );
    tasks.add(
      WEIGHTS,
      squared ? 'singularWeights' : 'eigenWeights',
      [table.block(start, 0, k, COLUMN.exact)],
      [table.block(start + from, COLUMN.exact, count, 1)],
      pass,
      { from },
    );
  }
}

/** Only the vectors of the largest `wanted` roots are formed. ẑ needs every root all the same. */
export function listMerge(
  tasks: Phases,
  columns: Columns,
  table: View,
  sides: readonly Side[],
  merge: Merge,
  wanted: number,
  steps: number,
): void {
  const { start, middle, end } = merge.part;
  const k = merge.kept.length;
  if (k === 0) return;
  const [inTop, inBottom] = writeEquation(columns, table, merge);
  const moves = table.block(start, COLUMN.move, writeMoves(columns, table, merge), 2);
  const rotations = table.block(start, COLUMN.rotation, merge.rotations, 4);
  listEquation(tasks, table, start, k, sides.length > 1, steps);

  for (const { vectors, spare, side } of sides) {
    const pack = (first: number, last: number, place: number, count: number): View => {
      const sources = table.block(start + place, COLUMN.source, count, 1);
      for (let row = first; row < last; row += 2 * BLOCK) {
        const rows = Math.min(2 * BLOCK, last - row);
        const updates = [vectors.block(row, start, rows, end - start), spare.block(row, 0, rows, count)];
        const flops = LOOP_FLOPS * rows * (count + moves.rows + rotations.rows);
        tasks.add(ROOTS, 'deflateColumns', [rotations, sources, moves], updates, flops);
      }
      return spare.block(first, 0, last - first, count);
    };
    const top = pack(start, middle, 0, inTop);
    const bottom = pack(middle, end, k - inBottom, inBottom);
    const reads = [table.block(start, 0, k, COLUMN.source), top, bottom];
    const flops = 2 * (top.rows * inTop + bottom.rows * inBottom) + 2 * LOOP_FLOPS * k;
    const size = blockSize(Math.min(k, wanted));
    for (let from = Math.max(0, k - wanted); from < k; from += size) {
      const merged = vectors.block(start, start + from, end - start, Math.min(size, k - from));
      tasks.add(
        PRODUCTS,
        'mergeColumns',
        reads,
        [merged],
        flops * merged.cols,
        side ? { from, side } : { from },
      );
    }
  }
}

/** Takes the roots from the table once the tasks have run, and puts the part's columns in order. */
export function finishMerge(columns: Columns, table: View, merge: Merge, squared: boolean): void {
  const { values, order } = columns;
  const { part, kept, solved, scale } = merge;
  const roots: number[] = [];
  for (let j = part.start; j < part.start + kept.length; j++) {
    const origin = table.get(j, COLUMN.root);
    const offset = table.get(j, COLUMN.root + 1);
    // Written so that the root stays on its side of the pole.
    values[j] = origin + (squared ? offset / (origin + Math.sqrt(origin * origin + offset)) : offset);
    roots.push(j);
  }
  const sorted = columns.interleave(roots, solved);
  for (let i = 0; i < sorted.length; i++) {
    order[part.start + i] = sorted[i];
    values[sorted[i]] /= scale;
  }
}
