// Rank, and the shortest solution where there are many. With D the lengths of R's columns, pivoting gives
// R·D⁻¹·P = Z·S, of which only the first `rank` rows [S₁ S₂] are not negligible. The answer is then the
// shortest X with [I, S₁⁻¹·S₂]·Pᵀ·D·X = S₁⁻¹·Zᴴ·C in those rows: a wide system of full rank.
import type { DenseMatrix, TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { columnLengths, rearrange, rowRange, zeros } from '../dense.js';
import { load } from '../layout/load.js';
import { store } from '../layout/store.js';
import { decompose } from '../qr/decomposition.js';
import { solveR, triangleOf } from '../qr/triangle.js';
import { solveWide } from './full-rank.js';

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

export function* pivot(call: Call, r: DenseMatrix, c: DenseMatrix, tolerance: number): Steps<Pivoted> {
  const lengths = columnLengths(r);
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

export function* solveShortest(
  call: Call,
  { rank, c, s, order, lengths }: Pivoted,
  tolerance: number,
): Steps<DenseMatrix> {
  const n = s.cols;
  const { tile } = call.plan;
  const leading = rearrange(s, rank, rank, (from, i, j) => from.get(i, j));
  const triangle = { tile, tiles: load(call, { name: 'R', ...leading }, { tileRows: tile }).tiles };
  const mixes = yield* solveR(call, triangle, rowRange(s, 0, rank), false);
  const right = yield* solveR(call, triangle, rowRange(c, 0, rank), false);
  // Householder QR stays accurate on rows of very different sizes if the largest come first.
  const sorted = Int32Array.from(order.keys()).sort((j, k) => lengths[order[k]] - lengths[order[j]] || j - k);
  const system = rearrange(mixes, rank, n, (from, i, j) => {
    // Rounding noise in a long column would outweigh a short one, and the answer would lean on it.
    const mix = from.get(i, sorted[j]);
    return Math.abs(mix) > tolerance ? mix * lengths[order[sorted[j]]] : 0;
  });
  const { x } = yield* call.aside(function* () {
    const qr = yield* decompose(call, { name: 'R', ...system }, true);
    return yield* solveWide(call, qr, triangleOf(call, qr), right);
  });
  const place = new Int32Array(n);
  sorted.forEach((position, j) => (place[order[position]] = j));
  return rearrange(x, n, x.cols, (from, i, j) => from.get(place[i], j));
}
