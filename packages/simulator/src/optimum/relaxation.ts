/**
 * Profiles that hold for every TT elimination list at once. A profile needs only the sorted times of each family of
 * equal tasks, so it is enough to bound the earliest of a family, the second earliest, and so on.
 */
import type { Elimination } from '@tilewise/dag';
import { type Profile, profile } from '../profile.js';

const [GEQRT, UNMQR, TTQRT, TTMQR] = [4, 6, 2, 6];

/** The greatest common divisor of the weights. */
export const QR_UNIT = 2;

/** Tasks, each with its distance from one end of the graph. */
class Load {
  private readonly offsets: number[] = [];
  private readonly weights: number[] = [];

  add(offsets: readonly number[], weight: number, copies = 1): void {
    for (let copy = 0; copy < copies; copy++) {
      for (const offset of offsets) {
        this.offsets.push(offset);
        this.weights.push(weight);
      }
    }
  }

  profile(): Profile {
    return profile(Float64Array.from(this.offsets), Float64Array.from(this.weights));
  }
}

/** No list that begins with the columns in `fixed` does more work by any time than this. */
export function opening(rows: number, cols: number, fixed: readonly (readonly Elimination[])[]): Profile {
  const load = new Load();
  // When the tiles of each row from the diagonal down are ready for this column.
  let ready = new Array<number>(rows).fill(0);
  for (let col = 0; col < Math.min(rows, cols); col++) {
    const reduce = (times: number[], weight: number): number[] =>
      col < fixed.length ? follow(fixed[col], times, weight) : pairEarliest(times, weight);
    const factored = later(ready, GEQRT);
    // An update is never held up by its own TTQRT: the UNMQR before it takes longer, and so does each TTMQR.
    const updates = reduce(later(factored, UNMQR), TTMQR);
    load.add(ready, GEQRT);
    load.add(factored, UNMQR, cols - 1 - col);
    load.add(reduce(factored, TTQRT), TTQRT);
    load.add(updates, TTMQR, cols - 1 - col);
    ready = later(updates, TTMQR);
  }
  return load.profile();
}

/** No list does more work within any time of its end than this. */
export function closing(rows: number, cols: number): Profile {
  const load = new Load();
  // For each column of tiles, the sorted paths that follow the updates of the current step.
  const following: number[][] = [];
  for (let col = Math.min(rows, cols) - 1; col >= 0; col--) {
    const none = new Array<number>(rows - col).fill(0);
    let [afterGeqrt, afterTtqrt] = [none, none.slice(1)];
    for (let j = col + 1; j < cols; j++) {
      const afterTtmqr = nodes(following[j] ?? none.slice(1), TTMQR);
      const afterUnmqr = leaves(afterTtmqr, TTMQR);
      load.add(afterTtmqr, TTMQR);
      load.add(afterUnmqr, UNMQR);
      following[j] = later(afterUnmqr, UNMQR);
      afterTtqrt = greater(afterTtqrt, later(afterTtmqr, TTMQR));
      afterGeqrt = greater(afterGeqrt, following[j]);
    }
    afterTtqrt = nodes(afterTtqrt, TTQRT);
    afterGeqrt = greater(afterGeqrt, leaves(afterTtqrt, TTQRT));
    load.add(afterTtqrt, TTQRT);
    load.add(afterGeqrt, GEQRT);
    following[col] = later(afterGeqrt, GEQRT);
  }
  return load.profile();
}

/** When the elimination of each row below the diagonal starts, given when each row is free. */
function follow(column: readonly Elimination[], times: readonly number[], weight: number): number[] {
  const free = [...times];
  for (const { row, pivot, col } of column) {
    free[row - col] = Math.max(free[row - col], free[pivot - col]);
    free[pivot - col] = free[row - col] + weight;
  }
  return free.slice(1);
}

/** In any tree, the first j eliminations use 2j inputs, each a leaf or the result of one of the others. */
function pairEarliest(times: readonly number[], weight: number): number[] {
  const sorted = [...times].sort((a, b) => a - b);
  const starts: number[] = [];
  let [leaf, node] = [0, 0];
  const take = (): number =>
    (sorted[leaf] ?? Infinity) <= (starts[node] ?? Infinity) + weight
      ? sorted[leaf++]
      : starts[node++] + weight;
  while (starts.length < sorted.length - 1) starts.push(Math.max(take(), take()));
  return starts;
}

/** Paths after the eliminations of a tree. The j nearest the end have at least ⌊j/2⌋ parents between them. */
function nodes(least: readonly number[], weight: number): number[] {
  const after = [...least];
  for (let j = 1; j < after.length; j++) after[j] = Math.max(after[j], after[(j - 1) >> 1] + weight);
  return after;
}

/** Paths after its leaves. Any j of them, short of all, have at least j eliminations above them. */
function leaves(afterNodes: readonly number[], weight: number): number[] {
  return afterNodes.length > 0 ? later([...afterNodes, afterNodes[afterNodes.length - 1]], weight) : [0];
}

function later(times: readonly number[], delay: number): number[] {
  return times.map((time) => time + delay);
}

function greater(first: readonly number[], second: readonly number[]): number[] {
  return first.map((time, index) => Math.max(time, second[index]));
}
