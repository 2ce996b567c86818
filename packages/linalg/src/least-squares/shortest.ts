// Chooses among the many answers of equal fit. Pivoting left the rows [S₁ S₂], in columns scaled by D. With
// Y = Pᵀ·D·X, the answers are those with [I, S₁⁻¹·S₂]·Y = `basic`: a wide system of full rank.
import type { DenseMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import {
  columnLengths,
  inverted,
  padRows,
  plus,
  rearrange,
  rowRange,
  scaleColumns,
  scaleRows,
  select,
  times,
  transposed,
  unitScale,
} from '../dense.js';
import { load } from '../layout/load.js';
import { solveR, triangleOf } from '../qr/triangle.js';
import { solveWide } from './full-rank.js';
import { decomposeGraded } from './graded.js';
import type { Pivoted } from './pivot.js';

/**
 * Rounding spoils a fit by about ε·‖Y‖. The shortest X may have a Y that is so many times longer than the basic
 * answer's, or so many times longer than the fitted values, which costs five of their sixteen digits.
 */
const [GROWTH_OVER_BASIC, GROWTH_OVER_FIT] = [64, 2 ** 16];

export interface Shortest {
  x: DenseMatrix;
  /** Whether it is the shortest only once the columns are scaled to length 1. */
  scaled: boolean;
}

/** S₁⁻¹·B */
export function solveLeading(call: Call, { rank, s }: Pivoted, b: DenseMatrix): Steps<DenseMatrix> {
  const { tile } = call.plan;
  const leading = rearrange(s, rank, rank, (from, i, j) => from.get(i, j));
  const { tiles } = load(call, { name: 'R', ...leading }, { tileRows: tile });
  return solveR(call, { tile, tiles }, rowRange(b, 0, rank), false);
}

/** The Y with `mixes`·Y = `basic` that is the shortest once its rows are divided by `weights`. */
function* minimise(
  call: Call,
  mixes: DenseMatrix,
  weights: Float64Array,
  basic: DenseMatrix,
): Steps<DenseMatrix> {
  const tall = scaleRows(transposed(mixes), (j) => weights[j]);
  tall.imag?.forEach((value, k, all) => (all[k] = -value));
  const grading = { sizes: weights, units: new Float64Array(mixes.rows).fill(1) };
  // The equations with the largest entries first is nearly always the order that pivoting would find.
  const largest = columnLengths(tall);
  const order = Int32Array.from(largest.keys()).sort((i, k) => largest[k] - largest[i] || i - k);
  return yield* call.aside(function* () {
    const { qr, rows, cols } = yield* decomposeGraded(call, tall, grading, order);
    const { x } = yield* solveWide(call, qr, triangleOf(call, qr), select(basic, cols));
    return scaleRows(select(x, inverted(rows)), (j) => weights[j]);
  });
}

function fitsAsWell(s: DenseMatrix, basic: DenseMatrix, y: DenseMatrix): boolean {
  const padded = padRows(basic, y.rows);
  const [fitted, lost] = [padded, plus(y, -1, padded)].map((each) => columnLengths(times(s, each)));
  const [before, after] = [columnLengths(basic), columnLengths(y)];
  return after.every((length, j) => {
    const allowed = Math.max(GROWTH_OVER_BASIC * before[j], GROWTH_OVER_FIT * fitted[j]);
    return length <= allowed && lost[j] <= Number.EPSILON * allowed;
  });
}

/** `basic` is the Y of the answer that uses only the first `rank` pivoted columns. */
export function* shorten(
  call: Call,
  pivoted: Pivoted,
  basic: DenseMatrix,
  tolerance: number,
): Steps<Shortest> {
  const { rank, s, order } = pivoted;
  const lengths = order.map((j) => pivoted.lengths[j]);
  const mixes = yield* solveLeading(call, pivoted, s);
  // Rounding noise in a long column would outweigh a short one, and the answer would lean on it.
  const clean = rearrange(mixes, rank, s.cols, (from, i, j) =>
    Math.abs(from.get(i, j)) > tolerance ? from.get(i, j) : 0,
  );
  const [sizes, unit] = [
    columnLengths(basic).map(unitScale),
    unitScale(lengths.reduce((a, b) => Math.max(a, b), 0)),
  ];
  const right = scaleColumns(basic, (j) => sizes[j]);
  let y = yield* minimise(
    call,
    clean,
    lengths.map((length) => length * unit),
    right,
  );
  const scaled = !fitsAsWell(rowRange(s, 0, rank), right, y);
  if (scaled) y = yield* minimise(call, mixes, lengths.map(Math.sign), right);
  const x = rearrange(y, y.rows, y.cols, (from, i, j) => from.get(i, j) / sizes[j] / (lengths[i] || 1));
  return { x: select(x, inverted(order)), scaled };
}
