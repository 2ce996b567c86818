// Chooses among the many answers of equal fit. Pivoting left the rows [S₁ S₂], in columns scaled by D. With
// Y = Pᵀ·D·X, the answers are those with [I, S₁⁻¹·S₂]·Y = `basic`: a wide system of full rank.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { cut, Tiles } from '../../input/tiles.js';
import { largest } from '../../layout/blocks.js';
import {
  addTo,
  columnLengths,
  columnRange,
  copy,
  copyOf,
  inverted,
  largestFirst,
  padded,
  rowRange,
  scaleColumns,
  scaleRows,
  select,
  times,
  unitScale,
  zeros,
} from '../../layout/whole.js';
import { evenSide } from '../../plan/plan.js';
import { solveR } from '../triangle.js';
import { solveWide } from './full-rank.js';
import { decomposeGraded } from './graded.js';
import type { Pivoted } from './pivot.js';

/**
 * Rounding spoils a fit by about ε·‖Y‖. The shortest X may have a Y that is so many times longer than the basic
 * answer's, or so many times longer than the fitted values, which costs five of their sixteen digits.
 */
const [GROWTH_OVER_BASIC, GROWTH_OVER_FIT] = [64, 2 ** 16];

/** The side of the tiles in which S₁ is solved with. */
const TILE = 192;

export interface Shortest {
  x: View;
  /** Whether it is the shortest only once the columns are scaled to length 1. */
  scaled: boolean;
}

/** S₁⁻¹ times the leading rows of B. */
export function* solveLeading(work: Workspace, { rank, s }: Pivoted, b: View): Steps<View> {
  const starts = cut(rank, evenSide(rank, TILE));
  const x = copyOf(work, rowRange(b, 0, rank));
  yield* solveR(work, Tiles.over(s.block(0, 0, rank, rank), starts, starts), x, false);
  return x;
}

/** Rounding noise in a long column would outweigh a short one, and the answer would lean on it. */
function dropNoise(a: View, tolerance: number): void {
  const { data } = a.store;
  for (let shift = 0; shift <= a.plane; shift += a.plane || 1) {
    for (let j = 0; j < a.cols; j++) {
      for (let at = a.index(0, j) + shift, end = at + a.rows; at < end; at++)
        if (!(Math.abs(data[at]) > tolerance)) data[at] = 0;
    }
  }
}

/** The Y with [I, `mixes`]·Y = `basic` that is the shortest once its rows are divided by `weights`. */
function* minimise(
  work: Workspace,
  mixes: View,
  noise: number,
  weights: Float64Array,
  basic: View,
  tile: number | undefined,
): Steps<View> {
  const rank = mixes.rows;
  const tall = zeros(work, weights.length, rank, mixes.plane !== 0);
  for (let k = 0; k < rank; k++) tall.set(k, k, 1);
  const lower = copy(work, rowRange(tall, rank, tall.rows), mixes.adjoint());
  if (noise > 0) dropNoise(lower, noise);
  scaleRows(tall, weights);
  const grading = { sizes: weights, units: work.memory.numbers(rank).fill(1) };
  // The equations with the largest entries first is nearly always the order that pivoting would find.
  const { qr, rows, cols } = yield* decomposeGraded(
    work,
    tall,
    grading,
    largestFirst(columnLengths(work, tall)),
    tile,
  );
  work.memory.discard(tall);
  const x = yield* solveWide(work, qr, select(work, basic, cols));
  return scaleRows(select(work, x, inverted(rows)), weights);
}

function fitsAsWell(work: Workspace, s: View, basic: View, y: View): boolean {
  const start = padded(work, basic, y.rows);
  const fitted = columnLengths(work, times(work, s, start));
  const lost = columnLengths(work, times(work, s, addTo(work, start, -1, y)));
  const before = columnLengths(work, basic);
  return columnLengths(work, y).every((length, j) => {
    const allowed = Math.max(GROWTH_OVER_BASIC * before[j], GROWTH_OVER_FIT * fitted[j]);
    return length <= allowed && lost[j] <= Number.EPSILON * allowed;
  });
}

/** The reciprocal of a tiny length would overflow. */
function divideRows(x: View, lengths: Float64Array): View {
  const { data } = x.store;
  for (let shift = 0; shift <= x.plane; shift += x.plane || 1) {
    for (let j = 0; j < x.cols; j++) {
      for (let i = 0, at = x.index(0, j) + shift; i < x.rows; i++, at++) data[at] /= lengths[i] || 1;
    }
  }
  return x;
}

/** `basic` is the Y of the answer that uses only the first `rank` pivoted columns. It is overwritten. */
export function* shorten(
  work: Workspace,
  pivoted: Pivoted,
  basic: View,
  tolerance: number,
  tile: number | undefined,
): Steps<Shortest> {
  const { rank, s, order, lengths } = pivoted;
  const mixes = yield* solveLeading(work, pivoted, columnRange(s, rank, s.cols));
  const [sizes, unit] = [columnLengths(work, basic).map(unitScale), unitScale(largest(lengths))];
  const weights = work.memory.numbers(s.cols);
  for (let k = 0; k < s.cols; k++) weights[k] = lengths[order[k]] * unit;
  scaleColumns(basic, (j) => sizes[j]);
  let y = yield* minimise(work, mixes, tolerance, weights, basic, tile);
  const scaled = !fitsAsWell(work, rowRange(s, 0, rank), basic, y);
  if (scaled) y = yield* minimise(work, mixes, 0, weights.map(Math.sign), basic, tile);

  const x = scaleColumns(select(work, y, inverted(order)), (j) => 1 / sizes[j]);
  return { x: divideRows(x, lengths), scaled };
}
