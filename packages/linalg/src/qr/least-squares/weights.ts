// Weights and a ridge make another plain problem. Each row is multiplied by the root of its weight, and the penalty
// λ·‖X‖² is the residual of the further equations √λ·X = 0.
import { TilewiseError, type View } from '@tilewise/tiles';
import type { Workspace } from '../../call/workspace.js';
import { toColumns } from '../../input/forms.js';
import { Operand } from '../../input/operand.js';
import { inBlocks } from '../../layout/blocks.js';
import { inMemory, load } from '../../layout/load.js';
import {
  addTo,
  clear,
  columnLengths,
  counting,
  padded,
  rowRange,
  scaleRows,
  select,
  times,
} from '../../layout/whole.js';
import type { Fit } from './fit.js';

/** The square roots of a list that has a number of 0 or more for each row or column of A. */
export function rootsOf(
  work: Workspace,
  name: string,
  list: unknown,
  length: number,
  each: 'row' | 'column',
): Float64Array {
  const given = toColumns(name, list);
  if (given.rows !== length || given.cols !== 1 || given.complex)
    throw new TilewiseError(
      'SHAPE',
      `${name} must be ${length} real numbers, one for each ${each} of A, but is ${given.rows} x ${given.cols}.`,
    );
  const [numbers, roots] = [inMemory(work, given), work.memory.numbers(length)];
  for (let i = 0; i < length; i++) {
    const value = numbers.get(i, 0);
    if (!(value >= 0 && value < Infinity)) {
      const message = `${name} must be finite and not negative, but has ${value} for ${each} ${i + 1}.`;
      throw new TilewiseError(Number.isFinite(value) ? 'OPTION' : 'NOT_FINITE', message, {
        [each === 'row' ? 'row' : 'col']: i + 1,
      });
    }
    roots[i] = Math.sqrt(value);
  }
  return roots;
}

/** Scales the rows of a matrix in place, and gives those whose factor is not 0. */
export function weigh(work: Workspace, a: View, roots: Float64Array): View {
  scaleRows(a, roots);
  if (!roots.includes(0)) return a;
  return select(
    work,
    a,
    counting(a.rows).filter((i) => roots[i] > 0),
  );
}

interface Ridged {
  a: Operand;
  b: View;
  /** The fit of A and B, from that of the larger problem. */
  restore(fit: Fit): Fit;
}

/**
 * Gives nothing if there is no penalty. For a wide A, further rows would make it square. It gets further columns
 * instead, since X is also the top of the shortest solution of [A √λ·I]·Y = B.
 */
export function withRidge(
  work: Workspace,
  a: Operand,
  b: View,
  ridge: number | ArrayLike<number> | undefined,
): Ridged | undefined {
  if (!ridge) return undefined;
  const { rows, cols } = a;
  const roots =
    typeof ridge === 'number'
      ? work.memory.numbers(cols).fill(Math.sqrt(ridge))
      : rootsOf(work, 'ridge', ridge, cols, 'column');
  if (!roots.some((root) => root > 0)) return undefined;
  const wide = rows < cols && roots.every((root) => root === roots[0]);
  const whole = work.memory.matrix(wide ? rows : rows + cols, wide ? cols + rows : cols, a.complex);
  const own = whole.block(0, 0, rows, cols);
  load(work, a, inBlocks(own));
  const penalty = clear(work, wide ? whole.block(0, cols, rows, rows) : whole.block(rows, 0, cols, cols));
  for (let k = 0; k < penalty.rows; k++) penalty.set(k, k, roots[k]);
  return {
    a: Operand.of('A', whole),
    b: padded(work, b, whole.rows),
    restore(fit) {
      const x = rowRange(fit.x, 0, cols);
      const residualNorms = columnLengths(work, addTo(work, times(work, own, x), -1, b));
      return {
        x,
        residualNorms,
        rank: wide ? fit.rank + cols - rows : fit.rank,
        rcond: fit.rcond,
        basis: undefined,
      };
    },
  };
}
