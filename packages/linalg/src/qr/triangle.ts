// The square R of a tall or square matrix, ready for solves.
import { triangularSolve } from '@tilewise/dag';
import { tileAt, TilewiseError, type DenseMatrix, type TileMatrix } from '@tilewise/tiles';
import type { Call, Steps } from '../call/call.js';
import { estimateNorm1, type Operator } from '../condition/estimate.js';
import { scaleRows } from '../dense.js';
import { blocksOf, convert, largest } from '../layout/blocks.js';
import { load } from '../layout/load.js';
import { store } from '../layout/store.js';
import type { Decomposition } from './decomposition.js';

export interface Triangle {
  tiles: TileMatrix;
  tile: number;
  /** The 2-norms of the columns, which are also those of A. */
  lengths: Float64Array;
  /** The 1-norm once the columns are scaled to length 1. */
  scaledNorm: number;
}

/** R's last tile row is as tall as A's, so a tall A needs a copy to make it square. */
function crop(call: Call, { parts, rows, cols, tile, complex }: Decomposition): TileMatrix {
  if (rows === cols) return call.borrow(parts.A);
  const tiles = call.tiles({ rows: cols, cols, tileRows: tile, complex, keep: (i, j) => i <= j });
  const blocks = blocksOf(tiles, 'upper');
  for (const imaginary of complex ? [false, true] : [false]) {
    const moves = blocks.map(({ tile: to, row, col }) => {
      const from = tileAt(parts.A, row / tile, col / tile).block(0, 0, to.rows, to.cols);
      return { to: to.part(imaginary), from: from.part(imaginary), alpha: 1 };
    });
    convert(call, blocks, moves, new Float64Array(cols));
  }
  return tiles;
}

/** Calls `visit` with each stretch of each column of the upper triangle. */
function eachStretch(tiles: TileMatrix, visit: (col: number, from: number, end: number) => void): void {
  for (const { tile, col } of blocksOf(tiles, 'upper')) {
    for (let j = 0; j < tile.cols; j++) {
      const [from, count] = [tile.index(0, j), Math.min(tile.rows, j - tile.firstDiagonal + 1)];
      visit(col + j, from, from + count);
      if (tile.plane) visit(col + j, from + tile.plane, from + tile.plane + count);
    }
  }
}

/** The 1-norms and 2-norms of the columns of the upper triangle. The first scale the second, against overflow. */
function columnNorms(call: Call, tiles: TileMatrix): { sums: Float64Array; lengths: Float64Array } {
  const { data } = tiles;
  const [sums, squares] = [new Float64Array(tiles.cols), new Float64Array(tiles.cols)];
  eachStretch(tiles, (col, from, end) => {
    let sum = 0;
    for (let k = from; k < end; k++) sum += Math.abs(data[k]);
    sums[col] += sum;
  });
  call.cluster?.sum(sums);
  if (!Number.isFinite(largest(sums))) {
    throw new TilewiseError(
      'NOT_FINITE',
      'The length of a column of A overflows double precision. Scale the input.',
    );
  }
  eachStretch(tiles, (col, from, end) => {
    const size = sums[col] || 1;
    let sum = 0;
    for (let k = from; k < end; k++) sum += (data[k] / size) * (data[k] / size);
    squares[col] += sum;
  });
  call.cluster?.sum(squares);
  return { sums, lengths: squares.map((square, j) => sums[j] * Math.sqrt(square)) };
}

export function triangleOf(call: Call, qr: Decomposition): Triangle {
  const tiles = crop(call, qr);
  const { sums, lengths } = columnNorms(call, tiles);
  return { tiles, tile: qr.tile, lengths, scaledNorm: largest(sums.map((sum, j) => sum / lengths[j] || 0)) };
}

/** R⁻¹·B or R⁻ᴴ·B. NaN and infinity pass through unchecked. */
export function* solveR(
  call: Call,
  { tiles, tile }: Pick<Triangle, 'tiles' | 'tile'>,
  b: DenseMatrix,
  adjoint: boolean,
): Steps<DenseMatrix> {
  const x = load(
    call,
    { name: 'B', ...b },
    { tileRows: tile, complex: tiles.complex, unchecked: true },
  ).tiles;
  yield* call.run(
    { R: tiles, B: x },
    (graph, { R, B }) => triangularSolve(graph, R, B, { triangle: 'upper', adjoint }),
    { key: `upper ${adjoint}` },
  );
  const result = store(call, x, { unchecked: true });
  call.discard(x);
  return result;
}

/** The inverse of R with its columns scaled to length 1. */
export function scaledInverse(call: Call, r: Triangle): Operator {
  // Shrinking the vector first keeps the solve from overflowing where all of R is tiny.
  const middle = Math.sqrt(Math.min(1, largest(r.lengths)));
  return function* (x, adjoint) {
    if (adjoint)
      return yield* solveR(
        call,
        r,
        scaleRows(x, (i) => r.lengths[i]),
        true,
      );
    return scaleRows(
      yield* solveR(
        call,
        r,
        scaleRows(x, () => middle),
        false,
      ),
      (i) => r.lengths[i] / middle,
    );
  };
}

/** The reciprocal 1-norm condition number of R with its columns scaled to length 1. */
export function* scaledRcond(call: Call, r: Triangle): Steps<number> {
  if (r.tiles.rows === 0) return 1;
  return Math.min(1, 1 / (r.scaledNorm * (yield* estimateNorm1(r.tiles.rows, scaledInverse(call, r))))) || 0;
}
