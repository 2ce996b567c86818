// What can go wrong in an LU: its entries grow, or a pivot is nothing but rounding.
import type { View } from '@tilewise/tiles';
import type { Workspace } from '../call/workspace.js';
import type { Tiles } from '../input/tiles.js';
import { columnSums, diagonalOf, largest } from '../layout/blocks.js';
import { gathered } from '../layout/store.js';
import { copyOf } from '../layout/whole.js';

/** A column of U may outgrow that of A so many times its order. That of a random matrix grows about √n/2-fold. */
const GROWTH = 2;

/** Growth so small costs too few digits to matter, whatever the order. */
const HARMLESS_GROWTH = 16;

/** Only a pivot that is so much smaller than its column of U is looked at more closely. */
const SUSPECT = 1e-10;

export interface Health {
  /** Whether the entries grew so far that the factors have lost digits. */
  grown: boolean;
  /** Whether some pivot is zero, or cannot be told from it. */
  dependent: boolean;
}

/** `before` has the sum of the sizes in each column of A, and `after` in each of U. */
export function hasGrown(before: Float64Array, after: Float64Array): boolean {
  const limit = Math.max(HARMLESS_GROWTH, GROWTH * before.length);
  for (let j = 0; j < before.length; j++) if (!(after[j] <= limit * before[j])) return true;
  return !(largest(after) < Infinity);
}

/** The rounding that k updates leave in an entry, for each unit of their terms' size. */
const roundingOf = (k: number): number => Math.min(k, 2 * Math.sqrt(k)) * 2 ** -53;

/** |re| + |im| of any entry of `a`. */
function sizesOf(a: View): (i: number, j: number) => number {
  const imaginary = a.plane ? a.part(true) : undefined;
  return (i, j) => Math.abs(a.get(i, j)) + (imaginary ? Math.abs(imaginary.get(i, j)) : 0);
}

/** The pivot of column k, as a fraction of the products that were taken from it. */
function remainderOf(lu: View, k: number): number {
  const size = sizesOf(lu);
  let terms = 0;
  for (let j = 0; j < k; j++) terms += size(k, j) * size(j, k);
  return size(k, k) / terms;
}

/**
 * Whether the rounding of earlier steps could account for pivot k. An error E in the leading block moves the pivot by
 * yᴴ·E·x, where x = U₁₁⁻¹·u and y = L₁₁⁻ᴴ·lᴴ, each followed by 1. The errors of the products are added as if random.
 */
function isInherited(work: Workspace, lu: View, k: number): boolean {
  const leading = lu.block(0, 0, k, k);
  const x = copyOf(work, lu.block(0, k, k, 1));
  const y = copyOf(work, lu.block(k, 0, 1, k).adjoint());
  work.kernels.run('trsm', [leading, x], { triangle: 'upper' });
  work.kernels.run('trsm', [leading, y], { adjoint: true, unit: true });
  const [size, ofX, ofY] = [lu, x, y].map(sizesOf);
  const pivot = size(k, k);
  let square = 0;
  for (let j = 0; j < k; j++) {
    let left = ofY(j, 0) ** 2 + size(k, j) ** 2;
    let right = (size(j, k) / pivot) ** 2;
    for (let i = j + 1; i < k; i++) left += (ofY(i, 0) * size(i, j)) ** 2;
    for (let i = j; i < k; i++) right += ((size(j, i) * ofX(i, 0)) / pivot) ** 2;
    square += left * right;
  }
  return square < Infinity && roundingOf(k) * Math.sqrt(square) > 1;
}

function hasDependentColumn(work: Workspace, lu: Tiles, after: Float64Array): boolean {
  const [real, imaginary] = [diagonalOf(work, lu), lu.complex ? diagonalOf(work, lu, true) : undefined];
  let whole: View | undefined;
  let [weakest, least] = [0, SUSPECT];
  for (let k = 0; k < real.length; k++) {
    const size = Math.abs(real[k]) + (imaginary ? Math.abs(imaginary[k]) : 0);
    if (size === 0) return true;
    if (!(size <= SUSPECT * after[k])) continue;
    const remainder = remainderOf((whole ??= gathered(work, lu, 'general')), k);
    if (remainder <= roundingOf(k)) return true;
    if (remainder < least) [weakest, least] = [k, remainder];
  }
  // The closer look takes O(n²), so only one pivot gets it.
  return whole !== undefined && weakest > 0 && isInherited(work, whole, weakest);
}

/** `sums` are those of the sizes in each column of A. */
export function healthOf(work: Workspace, lu: Tiles, sums: Float64Array): Health {
  const after = columnSums(work, lu, 'upper');
  return { grown: hasGrown(sums, after), dependent: hasDependentColumn(work, lu, after) };
}
