import type { GraphBuilder } from '../builder.js';
import { TilewiseError } from '../error.js';
import type { TileGrid } from '../grid.js';
import { product } from './calls.js';

export interface MultiplyOptions {
  /** 1 by default. */
  alpha?: number;
  adjointA?: boolean;
  adjointB?: boolean;
  /** True adds to C. By default C is overwritten, and left alone if the product has no terms. */
  accumulate?: boolean;
}

/** The classical tile product C = alpha·op(A)·op(B). */
export function multiply(
  graph: GraphBuilder,
  a: TileGrid,
  b: TileGrid,
  c: TileGrid,
  options: MultiplyOptions = {},
): void {
  const { alpha = 1, adjointA = false, adjointB = false, accumulate = false } = options;
  const [rows, terms] = adjointA ? [a.cols, a.rows] : [a.rows, a.cols];
  const [depth, cols] = adjointB ? [b.cols, b.rows] : [b.rows, b.cols];
  if (terms !== depth || rows !== c.rows || cols !== c.cols) {
    const shapes = `${rows} x ${terms} tiles times ${depth} x ${cols} into ${c.rows} x ${c.cols}`;
    throw new TilewiseError('SHAPE', `Cannot multiply ${shapes}.`);
  }
  graph.announce(rows * cols * terms);
  const args = product({ alpha, adjointA, adjointB });
  // With k outermost, a distributed run needs only one tile column of A and one tile row of B at a time.
  for (let k = 0; k < terms; k++) {
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < rows; i++) {
        const reads = [adjointA ? a.at(k, i) : a.at(i, k), adjointB ? b.at(j, k) : b.at(k, j)];
        graph.add(
          'gemm',
          k > 0 || accumulate ? { reads, updates: c.at(i, j), args } : { reads, writes: c.at(i, j), args },
        );
      }
    }
  }
}
