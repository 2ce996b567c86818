import { isIndex, show, TilewiseError } from '../error.js';
import { checkTaskCount } from '../limits.js';

/** Tile (row, col) is zeroed against tile (pivot, col). Positions count from 0. */
export interface Elimination {
  readonly row: number;
  readonly pivot: number;
  readonly col: number;
  /** True takes TS kernels if the tile is still square, whichever family the other eliminations use. */
  readonly ts?: boolean;
}

/** An order in which to zero the tiles below the diagonal of `rows` x `cols` tiles. Plain JSON data. */
export interface EliminationList {
  readonly version: 1;
  readonly rows: number;
  readonly cols: number;
  readonly eliminations: readonly Elimination[];
}

/** A value for each tile, by rows: null on and above the diagonal. */
export type TimeTable = (number | null)[][];

// Each elimination is an object, so a list much longer than this would exhaust the heap.
const MAX_TILES = 2 ** 24;

export function checkShape(rows: number, cols: number): void {
  const size = `${show(rows)} x ${show(cols)}`;
  if (!isIndex(rows, Infinity) || !isIndex(cols, Infinity)) {
    throw new TilewiseError('SHAPE', `An elimination list needs whole numbers of tiles; received ${size}.`);
  }
  // Whatever the tree, column k takes (rows − k)·(cols − k) tasks or more.
  const [short, long] = [Math.min(rows, cols), Math.max(rows, cols)];
  checkTaskCount((short * (short + 1) * (3 * long - short + 1)) / 6, 'at least ');
  if (Math.max(rows, rows * short) > MAX_TILES) {
    throw new TilewiseError('TOO_LARGE', `${size} tiles are too many to eliminate. Use larger tiles.`);
  }
}

export function checkDomain(domain: number): void {
  if (isIndex(domain, Infinity) && domain > 0) return;
  throw new TilewiseError('OPTION', `domain must be a whole number, 1 or more; received ${show(domain)}.`);
}

export function emptyTable(rows: number, cols: number): TimeTable {
  return Array.from({ length: rows }, () => new Array<number | null>(cols).fill(null));
}
