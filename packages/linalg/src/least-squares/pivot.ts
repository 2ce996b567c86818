// QR with column pivoting, which reveals rank. With D the scales of R's columns, R·D⁻¹·P = Z·S, and only the
// first `rank` rows of S are not negligible.
import type { DenseMatrix, TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { rearrange, zeros } from '../dense.js';
import { load } from '../layout/load.js';
import { store } from '../layout/store.js';

/** Steps of the pivoted factorization in one task, between which an abort can take effect. */
const STEPS_A_TASK = 32;

export interface Pivoted {
  rank: number;
  /** The last diagonal entry over the first. */
  rcond: number;
  /** Zᴴ·C */
  c: DenseMatrix;
  s: DenseMatrix;
  /** The column of R that stands at each position of S. */
  order: Float64Array;
  lengths: Float64Array;
}

export function* pivot(
  call: Call,
  r: DenseMatrix,
  lengths: Float64Array,
  c: DenseMatrix,
  tolerance: number,
): Steps<Pivoted> {
  const complex = !!(r.imag || c.imag);
  const oneTile = (m: DenseMatrix): TileMatrix =>
    load(call, { name: 'R', ...m }, { tileRows: m.rows, tileCols: m.cols, complex }).tiles;
  const labels = { rows: 1, cols: r.cols, data: lengths.map((_, j) => j) };
  const tiles = {
    S: oneTile(rearrange(r, r.rows, r.cols, (from, i, j) => from.get(i, j) / (lengths[j] || 1))),
    C: oneTile(c.cols > 0 ? c : zeros(c.rows, 1)),
    P: oneTile(labels),
  };
  yield* call.run(
    tiles,
    (graph, { S, C, P }) => {
      for (let from = 0; from < r.rows; from += STEPS_A_TASK) {
        graph.add('geqp', {
          updates: [S.at(0, 0), C.at(0, 0), P.at(0, 0)],
          args: { from, count: STEPS_A_TASK, tolerance },
        });
      }
    },
    { weights: 'unit' },
  );
  const s = store(call, tiles.S, { form: 'upper' });
  const diagonal = (k: number): number => Math.abs(s.data[k * (s.cols + 1)]);
  let rank = 0;
  while (rank < s.rows && diagonal(rank) > 0) rank++;
  const [rotated, order] = [store(call, tiles.C, { cols: c.cols }), store(call, tiles.P).data];
  for (const each of Object.values(tiles)) call.discard(each);
  return { rank, rcond: rank && diagonal(s.rows - 1) / diagonal(0), c: rotated, s, order, lengths };
}
