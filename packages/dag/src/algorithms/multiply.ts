import type { TaskSink } from '../builder.js';
import { TilewiseError } from '../error.js';
import type { Handle } from '../graph.js';
import type { TileGrid } from '../grid.js';
import { forEachFlag, product } from './calls.js';

export interface MultiplyOptions {
  /** 1 by default. */
  alpha?: number;
  adjointA?: boolean;
  adjointB?: boolean;
  /** True adds to C. By default C is overwritten, and left alone if the product has no terms. */
  accumulate?: boolean;
  /** True computes only the tiles on and below the diagonal, which is enough for a symmetric product. */
  lower?: boolean;
  /**
   * Room for partial sums: grids like C, stacked. With s of them, the terms are summed in s + 1 runs that do not wait
   * for each other, and a binary tree adds up the runs.
   */
  partials?: TileGrid;
}

const PLAIN = forEachFlag((adjointA) => forEachFlag((adjointB) => product({ adjointA, adjointB })));

function runsOf(c: TileGrid, terms: number, partials?: TileGrid): number {
  if (!partials) return 1;
  const runs = 1 + partials.rows / c.rows;
  if (Number.isInteger(runs) && runs <= terms && partials.cols === c.cols) return runs;
  const message = `${partials.name} must be a stack of under ${terms} grids of ${c.rows} x ${c.cols} tiles.`;
  throw new TilewiseError('SHAPE', message);
}

/** The classical tile product C = alpha·op(A)·op(B). */
export function multiply(
  graph: TaskSink,
  a: TileGrid,
  b: TileGrid,
  c: TileGrid,
  options: MultiplyOptions = {},
): void {
  const {
    alpha = 1,
    adjointA = false,
    adjointB = false,
    accumulate = false,
    lower = false,
    partials,
  } = options;
  const rows = adjointA ? a.cols : a.rows;
  const terms = adjointA ? a.rows : a.cols;
  const depth = adjointB ? b.cols : b.rows;
  const cols = adjointB ? b.rows : b.cols;
  if (terms !== depth || rows !== c.rows || cols !== c.cols) {
    const shapes = `${rows} x ${terms} tiles times ${depth} x ${cols} into ${c.rows} x ${c.cols}`;
    throw new TilewiseError('SHAPE', `Cannot multiply ${shapes}.`);
  }
  const runs = runsOf(c, terms, partials);
  graph.announce(rows * cols * (terms + runs - 1));
  const args = alpha === 1 ? PLAIN(adjointA)(adjointB) : product({ alpha, adjointA, adjointB });
  const sum = (run: number, i: number, j: number): Handle =>
    run === 0 ? c.at(i, j) : partials!.at((run - 1) * rows + i, j);

  for (let run = 0; run < runs; run++) {
    const first = Math.floor((run * terms) / runs);
    // With k outermost, a distributed run needs only one tile column of A and one tile row of B at a time.
    for (let k = first; k < Math.floor(((run + 1) * terms) / runs); k++) {
      for (let j = 0; j < cols; j++) {
        for (let i = lower ? j : 0; i < rows; i++) {
          const reads = [adjointA ? a.at(k, i) : a.at(i, k), adjointB ? b.at(j, k) : b.at(k, j)];
          const adds = k > first || (accumulate && run === 0);
          graph.add(
            'gemm',
            adds
              ? { reads, updates: sum(run, i, j), args, commutes: 'sum' }
              : { reads, writes: sum(run, i, j), args },
          );
        }
      }
    }
  }
  for (let step = 1; step < runs; step *= 2) {
    for (let run = 0; run + step < runs; run += 2 * step) {
      for (let j = 0; j < cols; j++) {
        for (let i = lower ? j : 0; i < rows; i++)
          graph.add('axpby', { reads: sum(run + step, i, j), updates: sum(run, i, j) });
      }
    }
  }
}
