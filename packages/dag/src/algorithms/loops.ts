import { checkChoice, TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';

/** The direction, up or down, of the loop of GEMMs into one tile. They commute, so either is right. */
export type Loop = 'U' | 'D';

export function checkLoop(loop: Loop): void {
  checkChoice('loop', loop, ['U', 'D']);
}

/** The integers from `start` up to but not including `end`, in the loop's direction. */
export function range(start: number, end: number, loop: Loop): number[] {
  const values: number[] = [];
  for (let k = start; k < end; k++) values.push(k);
  return loop === 'U' ? values : values.reverse();
}

/** The number of tiles along the side of a square grid. */
export function side({ name, rows, cols }: TileGrid): number {
  if (rows === cols) return rows;
  throw new TilewiseError('SHAPE', `${name} must be square; it is ${rows} x ${cols} tiles.`);
}

/** The tasks of a Cholesky factorization, a triangular inverse or a triangular product on t x t tiles. */
export function triangleTasks(t: number): number {
  return (t * (t + 1) * (t + 2)) / 6;
}
