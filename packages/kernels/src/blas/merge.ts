import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from '../primitives/primitives.js';
import { add } from './add.js';

/** Columns taken at a time, so that four strips stay in cache through all four additions. */
const STRIP = 8;

/** x += p, y += x, x += z, z += y: the middle of a Strassen-Winograd step. */
export function merge(ops: Primitives, tiles: readonly View[]): void {
  const { rows, cols } = tiles[0];
  if (tiles.some((tile) => tile.rows !== rows || tile.cols !== cols)) {
    throw new TilewiseError('SHAPE', 'merge takes four tiles of one shape.');
  }
  for (let j = 0; j < cols; j += STRIP) {
    const [p, x, y, z] = tiles.map((tile) => tile.block(0, j, rows, Math.min(STRIP, cols - j)));
    add(ops, x, 1, x, 1, p);
    add(ops, y, 1, y, 1, x);
    add(ops, x, 1, x, 1, z);
    add(ops, z, 1, z, 1, y);
  }
}
