// What can go wrong in an LU: its entries grow, or a pivot is nothing but rounding.
import type { View } from '@tilewise/tiles';
import type { Workspace } from '../call/workspace.js';
import type { Tiles } from '../input/tiles.js';
import { columnSums, diagonalOf, largest } from '../layout/blocks.js';
import { gathered } from '../layout/store.js';

/** A column of U may outgrow that of A so many times its order. That of a random matrix grows about √n/2-fold. */
const GROWTH = 2;

/** Growth so small costs too few digits to matter, whatever the order. */
const HARMLESS_GROWTH = 16;

/** Only a pivot that is so much smaller than its column of U is looked at more closely. */
const SUSPECT = 1e-10;

export interface Health {
  /** Whether the entries grew so far that the factors have lost digits. */
  grown: boolean;
  /** The first column, from 1, whose pivot is zero or cannot be told from it. Otherwise 0. */
  dependent: number;
}

/** `before` has the sum of the sizes in each column of A, and `after` in each of U. */
export function hasGrown(before: Float64Array, after: Float64Array): boolean {
  const limit = Math.max(HARMLESS_GROWTH, GROWTH * before.length);
  for (let j = 0; j < before.length; j++) if (!(after[j] <= limit * before[j])) return true;
  return !(largest(after) < Infinity);
}

/** Whether the pivot of column k is within the rounding of the k products that were taken from it. */
function isNoise(lu: View, k: number): boolean {
  const imaginary = lu.plane ? lu.part(true) : undefined;
  const size = (i: number, j: number): number => Math.abs(lu.get(i, j)) + Math.abs(imaginary?.get(i, j) ?? 0);
  let terms = 0;
  for (let j = 0; j < k; j++) terms += size(k, j) * size(j, k);
  return size(k, k) <= Math.min(k, 2 * Math.sqrt(k)) * 2 ** -53 * terms;
}

/** `sums` are those of the sizes in each column of A. */
export function healthOf(work: Workspace, lu: Tiles, sums: Float64Array): Health {
  const after = columnSums(work, lu, 'upper');
  const [real, imaginary] = [diagonalOf(work, lu), lu.complex ? diagonalOf(work, lu, true) : undefined];
  let whole: View | undefined;
  let dependent = 0;
  for (let k = 0; k < real.length && !dependent; k++) {
    const size = Math.abs(real[k]) + (imaginary ? Math.abs(imaginary[k]) : 0);
    if (size === 0 || (size <= SUSPECT * after[k] && isNoise((whole ??= gathered(work, lu, 'general')), k)))
      dependent = k + 1;
  }
  return { grown: hasGrown(sums, after), dependent };
}
