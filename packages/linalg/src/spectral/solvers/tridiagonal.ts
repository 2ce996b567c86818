// T = Q·Λ·Qᵀ for a real symmetric tridiagonal T, by Cuppen's divide and conquer.
//
// If β is the entry that joins two halves, then T = diag(T₁, T₂) + |β|·w·wᵀ, where w has 1 and sign(β) in the two rows
// of β, and T₁ and T₂ have lost |β| from their diagonals there. With Tᵢ = Qᵢ·Dᵢ·Qᵢᵀ,
//   T = diag(Q₁, Q₂) · (D + z·zᵀ) · diag(Q₁, Q₂)ᵀ,   z = √|β| · (last row of Q₁, sign(β) · first row of Q₂).
// The eigenvalues of D + z·zᵀ are the roots of 1 + Σ zⱼ² / (dⱼ − λ), and its vectors have the entries zⱼ / (dⱼ − λ).
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { unitScale } from '../../layout/whole.js';
import { BOTTOM, deflate, TOLERANCE, TOP } from './deflate.js';
import { divideAndConquer, LIMITS, solveSmall, type Problem } from './divide.js';

const TRIDIAGONAL: Problem = {
  leafKernel: 'tridiagonalLeaf',
  sides: [undefined],

  tear(t, middle) {
    const size = Math.abs(t.get(middle - 1, 1));
    t.set(middle - 1, 0, t.get(middle - 1, 0) - size);
    t.set(middle, 0, t.get(middle, 0) - size);
  },

  join(columns, table, part, given, [{ vectors }]) {
    const { values, z, order, halves } = columns;
    const { start, middle, end } = part;
    const beta = given.get(middle - 1, 1);
    const sorted = columns.interleave(order.slice(start, middle), order.slice(middle, end));
    const scale = unitScale(Math.max(Math.abs(beta), -values[sorted[0]], values[sorted[end - start - 1]]));
    const root = Math.sqrt(scale * Math.abs(beta));
    const signed = beta < 0 ? -root : root;
    for (let j = start; j < end; j++) {
      values[j] *= scale;
      z[j] = j < middle ? root * vectors.get(middle - 1, j) : signed * vectors.get(middle, j);
      halves[j] = j < middle ? TOP : BOTTOM;
    }
    // To drop zⱼ changes z·zᵀ by |zⱼ|·‖z‖.
    const { kept, solved, rotations } = deflate(
      columns,
      table,
      part,
      sorted,
      TOLERANCE / (Math.SQRT2 * root),
    );
    return { kept, solved, rotations, part, scale };
  },
};

/** The largest `count`, from the least up, and a real column-major n x count matrix in the call's memory. */
export function* tridiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
  limits = LIMITS,
): Steps<{ values: Float64Array; vectors: View }> {
  const { values, vectors } =
    solveSmall(work, TRIDIAGONAL, diagonal, offDiagonal, count, limits) ??
    (yield* divideAndConquer(work, TRIDIAGONAL, diagonal, offDiagonal, count, limits));
  return { values, vectors: vectors[0] };
}
