// Divide and conquer, as far as the tridiagonal and bidiagonal problems share it. The matrix is halved until its parts
// are leaves, which a QR iteration solves. Then each level of merges is deflated on the calling thread and run as tasks.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { unitScale } from '../../layout/whole.js';
import { costOf } from '../../plan/plan.js';
import { COLUMN, Columns, type Part } from './deflate.js';
import { BLOCK, finishMerge, listMerge, type Merge, type Side } from './merge.js';
import { LOOP_FLOPS, Phases } from './phases.js';

export interface Limits {
  /** The largest order that is not divided at all. */
  whole: number;
  /** The most columns of a leaf. */
  leaf: number;
  /** The QR sweeps that a leaf may take for each column. Beyond them, the matrix is divided until none is needed. */
  sweeps: number;
  /** The steps of the middle way that a root may take. Beyond them, it is found by bisection. */
  steps: number;
}

/** The sizes were measured to be quickest. About 2 sweeps and 3 steps are usual. */
export const LIMITS: Limits = { whole: 25, leaf: 16, sweeps: 30, steps: 40 };

/** What tells the two problems apart. `t` has the diagonal and the entries beside it as its columns. */
export interface Problem {
  leafKernel: string;
  /** Of vectors: one for eigenvalues, which go from the least up, and two for singular values, which go down. */
  sides: readonly Side['side'][];
  /** Takes out of `t` what joins the rows before `middle` to the rest, as far as it would disturb the leaves. */
  tear?(t: View, middle: number): void;
  /** Sets up a part's secular equation. `given` is `t` before it was torn. */
  join(columns: Columns, table: View, part: Part, given: View, sides: readonly Side[]): Merge;
}

export interface Solution {
  values: Float64Array;
  vectors: View[];
}

/** Fills `t` with the matrix, brought to a norm of about 1. Returns the factor. */
function loadScaled(t: View, diagonal: Float64Array, offDiagonal: Float64Array): number {
  const n = t.rows;
  let largest = 0;
  for (let i = 0; i < n; i++)
    largest = Math.max(largest, Math.abs(diagonal[i]), i < n - 1 ? Math.abs(offDiagonal[i]) : 0);
  const scale = unitScale(largest);
  for (let i = 0; i < n; i++) {
    t.set(i, 0, scale * diagonal[i]);
    t.set(i, 1, i < n - 1 ? scale * offDiagonal[i] : 0);
  }
  return scale;
}

/** Solves a small matrix as one leaf, with no tasks. Returns nothing if it is larger, or if the iteration fails. */
export function solveSmall(
  { memory, kernels }: Workspace,
  { leafKernel, sides }: Problem,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
  { whole, sweeps }: Limits,
): Solution | undefined {
  const n = diagonal.length;
  if (n > whole) return undefined;
  const t = memory.matrix(n, 2, false);
  const scale = loadScaled(t, diagonal, offDiagonal);
  const q = memory.matrix(n, n, false);
  const vectors = sides.length > 1 ? [q, memory.matrix(n, n, false)] : [q];
  kernels.run(leafKernel, sides.length > 1 ? [t, q, vectors[1]] : [t, q], { count: sweeps * n });
  if (n > 0 && Number.isNaN(t.get(0, 0))) return undefined;
  const first = sides.length > 1 ? 0 : n - count;
  const values = memory.numbers(count);
  for (let j = 0; j < count; j++) values[j] = t.get(first + j, 0) / scale;
  return { values, vectors: count < n ? vectors.map((all) => all.block(0, first, n, count)) : vectors };
}

/** Lists the parts by their height in the tree, the leaves first. Returns the height of this one. */
function halve(levels: Part[][], start: number, end: number, leaf: number): number {
  const middle = (start + end) >> 1;
  const height =
    end - start <= leaf
      ? 0
      : 1 + Math.max(halve(levels, start, middle, leaf), halve(levels, middle, end, leaf));
  (levels[height] ??= []).push({ start, middle, end });
  return height;
}

/** Returns the levels of merges that remain, or nothing if an iteration failed. */
function* solveLeaves(
  work: Workspace,
  problem: Problem,
  { values, order }: Columns,
  t: View,
  sides: readonly Side[],
  { leaf, sweeps }: Limits,
): Steps<Part[][] | undefined> {
  const n = t.rows;
  const levels: Part[][] = [];
  halve(levels, 0, n, leaf);
  const leaves = levels.shift()!;
  const singular = sides.length > 1;
  // The last row of a bidiagonal leaf joins it to the next one, and is left for their merge.
  const rowsOf = ({ start, end }: Part): number => end - start - (singular && end < n ? 1 : 0);
  const tasks = new Phases();
  for (const part of leaves) {
    const { start, end } = part;
    const size = end - start;
    if (end < n) problem.tear?.(t, end);
    const updates = [t.block(start, 0, rowsOf(part), 2)];
    for (const { vectors } of sides) updates.push(vectors.block(0, start, n, size));
    const flops = LOOP_FLOPS * sides.length * size * (2 * size * size + n);
    tasks.add(0, problem.leafKernel, [], updates, flops, { row: start, count: sweeps * size });
  }
  yield* tasks.run(work);
  for (const part of leaves) {
    const { start, end } = part;
    const last = start + rowsOf(part) - 1;
    for (let j = start; j < end; j++) {
      values[j] = j <= last ? t.get(j, 0) : 0;
      order[j] = singular && j <= last ? start + last - j : j;
    }
    if (Number.isNaN(values[start])) return undefined;
  }
  return levels;
}

/** Copies the columns that a list names to matrices of their own, and gives the others back. */
function* pick(work: Workspace, table: View, sides: readonly Side[], chosen: number[]): Steps<View[]> {
  const n = table.rows;
  const count = chosen.length;
  chosen.forEach((column, j) => table.set(j, COLUMN.source, column));
  const sources = table.block(0, COLUMN.source, count, 1);
  const tasks = new Phases();
  const picked = sides.map(({ vectors, spare }) => {
    if (count < n) work.memory.discard(spare);
    const to = count < n ? work.memory.matrix(n, count, false) : spare;
    for (let row = 0; row < n; row += 2 * BLOCK) {
      const rows = Math.min(2 * BLOCK, n - row);
      const reads = [sources, vectors.block(row, 0, rows, n)];
      tasks.add(0, 'pickColumns', reads, [to.block(row, 0, rows, count)], LOOP_FLOPS * rows * count);
    }
    return to;
  });
  yield* tasks.run(work);
  for (const { vectors } of sides) work.memory.discard(vectors);
  return picked;
}

/** The largest `count` values and their vectors, for a matrix of order 1 or more. */
export function* divideAndConquer(
  work: Workspace,
  problem: Problem,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
  limits: Limits,
): Steps<Solution> {
  const { memory } = work;
  const n = diagonal.length;
  const singular = problem.sides.length > 1;
  work.prepareFor(costOf(work.machine, problem.sides.length * n * n * (n + 10 * LOOP_FLOPS), 0, 1, n));
  const sides = problem.sides.map((side) => ({
    vectors: memory.matrix(n, n, false),
    spare: memory.matrix(n, n, false),
    side,
  }));
  const table = memory.matrix(n, COLUMN.end + 4, false);
  const given = table.block(0, COLUMN.end, n, 2);
  const t = table.block(0, COLUMN.end + 2, n, 2);
  const scale = loadScaled(given, diagonal, offDiagonal);
  const columns = new Columns(memory.numbers(n), memory.numbers(n));

  loadScaled(t, diagonal, offDiagonal);
  let levels = yield* solveLeaves(work, problem, columns, t, sides, limits);
  if (!levels) {
    // A leaf of one column needs no iteration.
    loadScaled(t, diagonal, offDiagonal);
    levels = (yield* solveLeaves(work, problem, columns, t, sides, { ...limits, leaf: 1 }))!;
  }
  for (const parts of levels) {
    const tasks = new Phases();
    const merges = parts.map((part) => problem.join(columns, table, part, given, sides));
    const wanted = parts === levels.at(-1) ? count : n;
    for (const merge of merges) listMerge(tasks, columns, table, sides, merge, wanted, limits.steps);
    if (merges.some(({ kept }) => kept.length > 0)) yield* tasks.run(work);
    for (const merge of merges) finishMerge(columns, table, merge, singular);
  }

  const chosen = columns.order.slice(n - count);
  if (singular) chosen.reverse();
  const values = memory.numbers(count);
  for (let j = 0; j < count; j++) values[j] = columns.values[chosen[j]] / scale;
  const vectors = yield* pick(work, table, sides, chosen);
  memory.discard(table);
  return { values, vectors };
}
