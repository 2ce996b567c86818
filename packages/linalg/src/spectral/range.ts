// What both decompositions do around their reductions: keep squares in range, and take the values that are wanted.
import { TilewiseError } from '@tilewise/tiles';
import type { Tiles } from '../input/tiles.js';
import { blocksOf, type Form } from '../layout/blocks.js';
import { scaleRows, unitScale } from '../layout/whole.js';
import type { SpectralOptions } from '../options.js';

/** A matrix whose norm is within this factor of 1 needs no scaling. */
const IN_RANGE = 2 ** 100;

/** Scales the tiles by a power of two if their norm is extreme, and gives that factor. */
export function bringIntoRange(tiles: Tiles, form: Form, norm: number): number {
  if (norm === 0 || (norm < IN_RANGE && norm > 1 / IN_RANGE)) return 1;
  const scale = unitScale(Math.min(norm, Number.MAX_VALUE / 2));
  for (const { tile } of blocksOf(tiles, form)) scaleRows(tile, scale);
  return scale;
}

/** A copy of so many values from `first` on, for the matrix as it was given. */
export function unscaled(values: Float64Array, first: number, count: number, scale: number): Float64Array {
  const result = new Float64Array(count);
  for (let k = 0; k < count; k++) {
    result[k] = values[first + k] / scale + 0;
    if (!Number.isFinite(result[k]))
      throw new TilewiseError('NOT_FINITE', 'The largest value overflows double precision. Scale the input.');
  }
  return result;
}

export function countWanted({ largest }: SpectralOptions, all: number): number {
  if (largest === undefined || largest <= all) return largest ?? all;
  throw new TilewiseError('OPTION', `largest must be at most ${all} for this matrix, not ${largest}.`);
}
