// Deflation takes out of diag(d) + z·zᵀ what is solved already, to within a tolerance. An entry of z that is tiny
// leaves its d as a value, and its vector as it is. Of two d that are close, a rotation makes one z zero, at the price
// of an entry c·s·(dⱼ − dᵢ) beside the diagonal. What remains has distinct poles and no tiny z.
// The same holds for the singular values of diag(d) with z as one of its rows.
import type { View } from '@tilewise/tiles';

/** The columns of the table that a merge's tasks read, each in the rows of its own part. The first six are the kernels'. */
export const COLUMN = {
  pole: 0,
  z: 1,
  root: 2,
  exact: 4,
  place: 5,
  source: 6,
  move: 7,
  rotation: 9,
  end: 13,
};

/** Of the norm: a few roundings, as in LAPACK. */
export const TOLERANCE = 2 ** -50;

/** The halves in which a column has entries. */
export const [TOP, BOTTOM, BOTH] = [1, 2, 3];

/** The rows and columns from `start` to `end`, whose second half starts at `middle`. */
export interface Part {
  start: number;
  middle: number;
  end: number;
}

/** What the calling thread knows of each column of the vectors. */
export class Columns {
  readonly values: Float64Array;
  readonly z: Float64Array;
  /** The columns of each solved part, from its least value up. */
  readonly order: number[];
  readonly halves: number[];

  constructor(values: Float64Array, z: Float64Array) {
    this.values = values;
    this.z = z;
    this.order = new Array<number>(values.length).fill(0);
    this.halves = this.order.slice();
  }

  /** Two lists of columns as one. All three go from the least value up. */
  interleave(first: readonly number[], second: readonly number[]): number[] {
    const { values } = this;
    const all: number[] = [];
    let [i, j] = [0, 0];
    while (i < first.length && j < second.length)
      all.push(values[first[i]] <= values[second[j]] ? first[i++] : second[j++]);
    while (i < first.length) all.push(first[i++]);
    while (j < second.length) all.push(second[j++]);
    return all;
  }
}

export interface Deflation {
  /** The columns that stay in the secular equation, and those that are solved. Both go from the least value up. */
  kept: number[];
  solved: number[];
  rotations: number;
}

/** Goes through `sorted` columns, and lists its rotations in the table. A z up to `leastZ` is tiny. */
export function deflate(
  { values, z, halves }: Columns,
  table: View,
  { start }: Part,
  sorted: readonly number[],
  leastZ: number,
): Deflation {
  const kept: number[] = [];
  const solved: number[] = [];
  const settle = (column: number): void => {
    let at = solved.length;
    for (; at > 0 && values[solved[at - 1]] > values[column]; at--) solved[at] = solved[at - 1];
    solved[at] = column;
  };
  let rotations = 0;
  for (const j of sorted) {
    if (Math.abs(z[j]) <= leastZ) {
      settle(j);
      continue;
    }
    if (kept.length > 0) {
      const i = kept[kept.length - 1];
      const gap = values[j] - values[i];
      const squares = z[i] * z[i] + z[j] * z[j];
      if (Math.abs(gap * z[i] * z[j]) <= TOLERANCE * squares) {
        const r = Math.sqrt(squares);
        const s = z[i] / r;
        const row = start + rotations++;
        table.set(row, COLUMN.rotation, j - start);
        table.set(row, COLUMN.rotation + 1, i - start);
        table.set(row, COLUMN.rotation + 2, z[j] / r);
        table.set(row, COLUMN.rotation + 3, s);
        values[i] += s * s * gap;
        values[j] -= s * s * gap;
        z[j] = r;
        halves[j] |= halves[i];
        settle(kept.pop()!);
      }
    }
    kept.push(j);
  }
  return { kept, solved, rotations };
}
