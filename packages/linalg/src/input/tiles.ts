import { TilewiseError, type View } from '@tilewise/tiles';

/** A matrix cut into tiles, each of which is a view. */
export class Tiles {
  constructor(
    /** The first row of each tile row, and then the number of rows. */
    readonly rowStarts: readonly number[],
    readonly colStarts: readonly number[],
    /** Tile (i, j) is at `i + j * down`. One that is not stored, or that another rank holds, is missing. */
    readonly views: readonly (View | undefined)[],
    readonly complex: boolean,
    /** Whether every rank holds all of it. */
    readonly replicated: boolean,
  ) {}

  /** A matrix cut where it lies. */
  static over(whole: View, rowStarts: readonly number[], colStarts: readonly number[]): Tiles {
    const complex = whole.plane !== 0;
    if (rowStarts.length === 2 && colStarts.length === 2)
      return new Tiles(rowStarts, colStarts, [whole], complex, true);
    const views: View[] = [];
    for (let j = 1; j < colStarts.length; j++) {
      const col = colStarts[j - 1];
      for (let i = 1; i < rowStarts.length; i++)
        views.push(whole.block(rowStarts[i - 1], col, rowStarts[i] - rowStarts[i - 1], colStarts[j] - col));
    }
    return new Tiles(rowStarts, colStarts, views, complex, true);
  }

  get down(): number {
    return this.rowStarts.length - 1;
  }

  get across(): number {
    return this.colStarts.length - 1;
  }

  get rows(): number {
    return this.rowStarts[this.down];
  }

  get cols(): number {
    return this.colStarts[this.across];
  }

  at(i: number, j: number): View | undefined {
    return this.views[i + j * this.down];
  }
}

/** The starts of pieces of `size`, and then `length`. The first `count` pieces have the size `first` instead. */
export function cut(length: number, size: number, count = 0, first = size): number[] {
  if (length >= 2 ** 29)
    throw new TilewiseError('SHAPE', `A matrix has under 2^29 rows and columns, not ${length}.`);
  if (length > 0 && length <= size && count === 0) return [0, length | 0];
  const starts = [0];
  for (let at = 0; at < length;)
    starts.push((at = Math.min(length, at + (starts.length > count ? size : first)) | 0));
  return starts;
}
