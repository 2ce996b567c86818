/**
 * The critical path of a QR with TT kernels, in O(1) for each elimination and without the graph.
 * All of a row's tiles to the right of the current column meet the same updates, so one time serves for them.
 */
import { eliminationList, type TreeName } from '@tilewise/dag';
import { kernelWeights, qrGraph } from './graphs.js';

const { geqrt, unmqr, ttqrt, ttmqr } = kernelWeights(qrGraph('flat', 2, 2).graph);

/** For p >= q. Every task then leads to the last one on the last diagonal tile. */
export function listPath(tree: TreeName, p: number, q: number): number {
  const { eliminations } = eliminationList(tree, p, q);
  const triangle = new Float64Array(p);
  const updated = new Float64Array(p);
  let next = 0;
  for (let col = 0; col < q; col++) {
    for (let row = col; row < p; row++) {
      triangle[row] = updated[row] + geqrt;
      updated[row] = triangle[row] + unmqr;
    }
    // A named tree lists its eliminations column by column.
    for (; eliminations[next]?.col === col; next++) {
      const { row, pivot } = eliminations[next];
      triangle[pivot] = Math.max(triangle[row], triangle[pivot]) + ttqrt;
      updated[row] = updated[pivot] = Math.max(triangle[pivot], updated[row], updated[pivot]) + ttmqr;
    }
  }
  return triangle[q - 1];
}
