/** Critical paths of QR with TT kernels, from the elimination list alone: for shapes too many to build graphs of. */
import { eliminationList, TiledClock, type TreeName } from '@tilewise/dag';

/** When each diagonal tile of p x q tiles is finished, for p >= q. Every task so far leads to that tile. */
export function diagonalTimes(tree: TreeName, p: number, q: number): number[] {
  const { eliminations } = eliminationList(tree, p, q);
  const clock = new TiledClock(p);
  const times: number[] = [];
  for (let col = 0, next = 0; col < q; col++) {
    for (let row = col; row < p; row++) clock.enter(row, false);
    // A named tree lists its eliminations column by column.
    for (; eliminations[next]?.col === col; next++) {
      clock.eliminate(eliminations[next].row, eliminations[next].pivot, false);
    }
    times.push(clock.free[col]);
  }
  return times;
}

export function listPath(tree: TreeName, p: number, q: number): number {
  return diagonalTimes(tree, p, q)[q - 1];
}
