/** The Cholesky factor of L·Lᴴ ± X·Xᴴ: rotations that a diagonal tile finds are applied to the tiles below it. */
import type { TaskSink } from '../builder.js';
import type { TileGrid } from '../grid.js';
import { forEachFlag } from './calls.js';
import { side } from './loops.js';

const ARGS = forEachFlag((downdate) => Object.freeze({ downdate }));

/** Overwrites L, and X, which is one tile wide. G(k,k) is room for rotations: twice as wide as X(k), and as tall. */
export function choleskyUpdate(
  graph: TaskSink,
  l: TileGrid,
  x: TileGrid,
  g: TileGrid,
  { downdate = false }: { downdate?: boolean } = {},
): void {
  const t = side(l);
  const args = ARGS(downdate);
  graph.announce((t * (t + 1)) / 2);
  for (let k = 0; k < t; k++) {
    graph.add('rotg', { updates: [l.at(k, k), x.at(k, 0)], writes: g.at(k, k), args });
    for (let i = k + 1; i < t; i++)
      graph.add('rot', { reads: g.at(k, k), updates: [x.at(i, 0), l.at(i, k)], args });
  }
}
