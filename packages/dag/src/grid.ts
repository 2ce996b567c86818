import { isIndex, show, TilewiseError } from './error.js';
import { type GridLayout, type Handle, LOWER, UPPER, WHOLE } from './graph.js';

/** A matrix of tiles in a graph. It holds no numbers, and gives the handles by which tasks name tiles. */
export class TileGrid implements GridLayout {
  constructor(
    readonly name: string,
    readonly rows: number,
    readonly cols: number,
    readonly first: number,
  ) {}

  /** The whole of tile (i, j), counted from 0. */
  at(i: number, j: number): Handle {
    return 4 * this.id(i, j) + WHOLE;
  }

  /** The upper part of tile (i, j): in QR, its triangle R. */
  upper(i: number, j: number): Handle {
    return 4 * this.id(i, j) + UPPER;
  }

  /** The lower part of tile (i, j): in QR, its reflectors V. */
  lower(i: number, j: number): Handle {
    return 4 * this.id(i, j) + LOWER;
  }

  private id(i: number, j: number): number {
    if (isIndex(i, this.rows) && isIndex(j, this.cols)) return this.first + i + j * this.rows;
    throw new TilewiseError(
      'SHAPE',
      `${this.name} has no tile (${show(i)}, ${show(j)}): it is ${this.rows} x ${this.cols} tiles.`,
    );
  }
}
