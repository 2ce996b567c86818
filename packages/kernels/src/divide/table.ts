// The kernels of divide and conquer, for real tridiagonal and bidiagonal matrices.
import { upTo } from '../definition.js';
import { LOOPS, TINY, type Given } from '../kinds.js';
import { bidiagonalLeaf } from './bidiagonal-leaf.js';
import { deflateColumns, mergeColumns, pickColumns } from './columns.js';
import { exactWeights, secularRoots } from './secular.js';
import { tridiagonalLeaf } from './tridiagonal-leaf.js';

/** The most steps or sweeps that a caller may allow. */
const LIMIT = 2 ** 20;

const roots = (squared: boolean): Given => ({
  ...LOOPS,
  inputs: 1,
  outputs: 1,
  run: (_, { from = 0, count = 0 }, table, found) =>
    secularRoots(
      table,
      found,
      upTo(table.rows - found.rows, 'from', from),
      squared,
      upTo(LIMIT, 'count', count),
    ),
});

const weights = (squared: boolean): Given => ({
  ...LOOPS,
  inputs: 1,
  outputs: 1,
  run: (_, { from = 0 }, table, exact) =>
    exactWeights(table, exact, upTo(table.rows - exact.rows, 'from', from), squared),
});

export const DIVIDE_KERNELS: Record<string, Given> = {
  tridiagonalLeaf: {
    ...LOOPS,
    inputs: 0,
    outputs: 2,
    run: (_, { row = 0, count = 0 }, t, q) => tridiagonalLeaf(t, q, row, upTo(LIMIT, 'count', count)),
  },
  bidiagonalLeaf: {
    ...LOOPS,
    inputs: 0,
    outputs: 3,
    run: (_, { row = 0, count = 0 }, t, u, v) => bidiagonalLeaf(t, u, v, row, upTo(LIMIT, 'count', count)),
  },
  eigenRoots: roots(false),
  singularRoots: roots(true),
  eigenWeights: weights(false),
  singularWeights: weights(true),
  deflateColumns: { ...LOOPS, inputs: 3, outputs: 2, runAll: (_, tiles) => deflateColumns(tiles) },
  mergeColumns: { inputs: 3, outputs: 1, tiny: TINY.product, run: mergeColumns },
  pickColumns: {
    ...LOOPS,
    inputs: 2,
    outputs: 1,
    run: (_, __, sources, from, to) => pickColumns(sources, from, to),
  },
};
