// Norms of a matrix that is known only by what it does to a vector, such as an inverse behind a factor.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { clear, columnLengths, columnRange, identity, scaleRows, zeros } from '../layout/whole.js';

export interface Operator {
  order: number;
  complex: boolean;
  /** Overwrites columns with their products with the matrix, or with its adjoint. They may hold NaN or infinity. */
  apply(x: View, adjoint: boolean): Steps<void>;
}

/** Up to this order, one product with the identity costs less than the several of an estimate, and is exact. */
const EXACT_ORDER = 12;

/** The ascent nearly always stops by its second step. */
const MOST_ASCENTS = 4;

/** Steps of the power method. */
const POWER_STEPS = 4;

function modulus(data: Float64Array, at: number, plane: number): number {
  const real = Math.abs(data[at]);
  if (plane === 0) return real;
  const sum = real + Math.abs(data[at + plane]);
  return sum > 0 && sum < Infinity ? sum * Math.sqrt((real / sum) ** 2 + (1 - real / sum) ** 2) : sum;
}

function columnSum({ store: { data }, offset, rows, colStride, plane }: View, j: number): number {
  let sum = 0;
  for (let at = offset + j * colStride, end = at + rows; at < end; at++) sum += modulus(data, at, plane);
  return sum;
}

function takeSigns({ store: { data }, offset, rows, plane }: View): void {
  for (let at = offset; at < offset + rows; at++) {
    const size = modulus(data, at, plane);
    if (plane) data[at + plane] = size > 0 ? data[at + plane] / size : 0;
    data[at] = size > 0 ? data[at] / size : 1;
  }
}

/** The row of the largest entry. The row `favoured` wins a tie. */
function steepestRow({ store: { data }, offset, rows, plane }: View, favoured: number): number {
  let best = favoured;
  for (let i = 0, most = modulus(data, offset + best, plane); i < rows; i++) {
    const size = modulus(data, offset + i, plane);
    if (!(size > most)) continue;
    best = i;
    most = size;
  }
  return best;
}

/**
 * A lower bound on the 1-norm, seldom off by more than 3, in about four products. Hager's ascent moves to the
 * column that the gradient favours until that gains nothing; Higham's alternating vector covers its blind spots.
 */
export function* estimateNorm1(work: Workspace, { order: n, complex, apply }: Operator): Steps<number> {
  const exact = n <= EXACT_ORDER;
  const first = exact ? identity(work, n, complex) : zeros(work, n, 2, complex);
  for (let i = 0; !exact && i < n; i++) {
    first.set(i, 0, 1 / n);
    first.set(i, 1, ((i % 2 ? -1 : 1) * (1 + i / (n - 1))) / (1.5 * n));
  }
  yield* apply(first, false);
  let best = 0;
  for (let j = 0; j < first.cols; j++) best = Math.max(best, columnSum(first, j));

  const x = columnRange(first, 0, exact ? 0 : 1);
  for (let step = 0, previous = -1, reached = 0; !exact && step < MOST_ASCENTS; step++) {
    takeSigns(x);
    yield* apply(x, true);
    const steepest = steepestRow(x, Math.max(0, previous));
    if (steepest === previous) break;
    clear(work, x).set((previous = steepest), 0, 1);
    yield* apply(x, false);
    const sum = columnSum(x, 0);
    best = Math.max(best, sum);
    if (!(sum > reached)) break;
    reached = sum;
  }
  return Number.isNaN(best) ? Infinity : best;
}

/** Fills a column with numbers between ±`size` that follow no pattern that a matrix might share. */
export function scatter(x: View, j: number, size: number): void {
  const { data } = x.store;
  // Marsaglia's xorshift generator, from a fixed seed so that results repeat.
  for (let at = x.index(0, j), end = at + x.rows, state = 0x2545f491 + 0x3779b9 * j; at < end; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    data[at] = size * state * 2 ** -31;
    if (x.plane) data[at + x.plane] = 0;
  }
}

/** A lower bound on the 2-norm by the power method. It is sharp when one singular value stands out. */
export function* estimateNorm2(work: Workspace, { order, complex, apply }: Operator): Steps<number> {
  const x = work.memory.matrix(order, 1, complex);
  scatter(x, 0, 1);
  let [length] = columnLengths(work, x);
  for (let step = 1; step <= POWER_STEPS && length > 0 && length < Infinity; step++) {
    yield* apply(scaleRows(x, 1 / length), step % 2 === 0);
    [length] = columnLengths(work, x);
  }
  return Number.isNaN(length) ? Infinity : length;
}
