// Kernels on a real n x 2 tile: a diagonal, and the entries beside it. They leave the values in its first column.
import { TilewiseError, type View } from '@tilewise/tiles';
import { upTo } from '../definition.js';
import { LOOPS, type Given } from '../kinds.js';
import { bidiagonalValues } from './bidiagonal.js';
import { tridiagonalValues } from './tridiagonal.js';

/** For each value, unless `count` limits them all. The usual need is 2 for the QR iteration, and 5 for dqds. */
const MOST_SWEEPS = 30;

/** The two columns, with the second squared, after a division by `unit`: a power of two near the largest entry. */
function normalised(a: View): { first: Float64Array; second: Float64Array; unit: number } {
  if (a.cols !== 2 || a.plane) throw new TilewiseError('SHAPE', 'The diagonals must be two real columns.');
  const { rows: n, offset, colStride } = a;
  const first = a.store.data.subarray(offset, offset + n);
  const second = a.store.data.subarray(offset + colStride, offset + colStride + n);
  second[n - 1] = 0;
  let most = 0;
  for (let k = 0; k < n; k++) most = Math.max(most, Math.abs(first[k]), Math.abs(second[k]));
  if (!(most < Infinity)) throw new TilewiseError('NOT_FINITE', `The diagonals hold ${most}.`);
  const unit = most > 0 ? 2 ** Math.min(1023, Math.floor(Math.log2(most))) : 1;
  for (let k = 0; k < n; k++) {
    first[k] /= unit;
    second[k] = (second[k] / unit) ** 2;
  }
  return { first, second, unit };
}

const ON_DIAGONALS = { ...LOOPS, inputs: 0, outputs: 1, inPlace: true };

export const VALUE_KERNELS: Record<string, Given> = {
  tridiagonalValues: {
    ...ON_DIAGONALS,
    run(_, { count }, a) {
      const { first, second, unit } = normalised(a);
      tridiagonalValues(first, second, upTo(MOST_SWEEPS * a.rows, 'count', count ?? MOST_SWEEPS * a.rows));
      for (let k = 0; k < a.rows; k++) first[k] *= unit;
      first.sort();
    },
  },
  bidiagonalValues: {
    ...ON_DIAGONALS,
    run(_, { count }, a) {
      const { first, second, unit } = normalised(a);
      for (let k = 0; k < a.rows; k++) first[k] *= first[k];
      bidiagonalValues(
        first,
        second,
        new Float64Array(4 * a.rows),
        upTo(MOST_SWEEPS * a.rows, 'count', count ?? MOST_SWEEPS * a.rows),
      );
      for (let k = 0; k < a.rows; k++) first[k] = unit * Math.sqrt(first[k]);
      first.sort().reverse();
    },
  },
};
