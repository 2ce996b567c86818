// One shape serves GEQRT, TSQRT and TTQRT. Reflector j is I − τ·u·uᴴ, where u has a 1 in row j of a top
// matrix and column j of V in a body. Blocks of reflectors are kept as I − U·T·Uᴴ, with T upper triangular.
import type { View } from '@tilewise/tiles';
import { endRow, firstRow } from '../primitives/band.js';

export interface Stack {
  /** Becomes R, in its upper triangle. */
  top: View;
  /** Is zeroed, and left holding V. */
  body: View;
  /** The body with the band of V: strictly lower for GEQRT, full for TSQRT and upper for TTQRT. */
  v: View;
  /** Whether top and body are one tile, as in GEQRT. */
  single: boolean;
}

export const oneTile = (a: View): Stack => ({ top: a, body: a, v: a.lower(-1), single: true });

export const twoTiles = (top: View, body: View): Stack => ({ top, body, v: body, single: false });

/** Columns `from` to `from + count` of V have entries from this row on. */
export const firstRowOf = (v: View, from: number): number => Math.min(v.rows, firstRow(v, from));

/** How many rows from there they have entries in. */
export const rowCountOf = (v: View, from: number, count: number): number =>
  Math.max(0, endRow(v, from + count - 1) - firstRowOf(v, from));
