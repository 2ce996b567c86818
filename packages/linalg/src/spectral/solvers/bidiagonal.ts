// B = U·Σ·Vᵀ for a real upper bidiagonal B, by Gu and Eisenstat's divide and conquer.
//
// Without its row m, whose entries are α and β, B falls into B₁ and B₂. B₁ has one more column than rows, so V₁ ends
// with a null vector, whose value counts as dₘ = 0. With Bᵢ = Uᵢ·Dᵢ·Vᵢᵀ,
//   B = diag(U₁, 1, U₂) · M · diag(V₁, V₂)ᵀ,   M = D + eₘ·zᵀ,   z = (α · last row of V₁, β · first row of V₂).
// Since Mᵀ·M = D² + z·zᵀ, the singular values are the roots of 1 + Σ zⱼ² / (dⱼ² − σ²). A right vector of M has the
// entries zⱼ / (dⱼ² − σ²), and M times it is the left one. If B₂ has a null vector too, a rotation of the two leaves
// one with no z, which is the null vector of the whole.
import type { View } from '@tilewise/tiles';
import type { Steps } from '../../call/steps.js';
import type { Workspace } from '../../call/workspace.js';
import { unitScale } from '../../layout/whole.js';
import { BOTH, BOTTOM, deflate, TOLERANCE, TOP, type Part } from './deflate.js';
import { divideAndConquer, LIMITS, solveSmall, type Problem } from './divide.js';

/** Rotates the null vectors of both halves so that the first takes all of their z. */
function joinNullVectors(v: View, z: Float64Array, { start, middle, end }: Part): void {
  const m = middle - 1;
  const last = end - 1;
  if (Math.abs(z[last]) <= TOLERANCE * TOLERANCE) return;
  const r = Math.sqrt(z[m] * z[m] + z[last] * z[last]);
  const c = z[m] / r;
  const s = z[last] / r;
  for (let i = start; i < end; i++) {
    const first = v.get(i, m);
    const second = v.get(i, last);
    v.set(i, m, c * first + s * second);
    v.set(i, last, c * second - s * first);
  }
  z[m] = r;
}

const BIDIAGONAL: Problem = {
  leafKernel: 'bidiagonalLeaf',
  sides: ['left', 'right'],

  join(columns, table, part, given, [, { vectors: v }]) {
    const { values, z, order, halves } = columns;
    const { start, middle, end } = part;
    const m = middle - 1;
    const isWide = end < given.rows;
    const sorted = columns.interleave(order.slice(start, m), order.slice(middle, isWide ? end - 1 : end));
    const largest = sorted.length > 0 ? values[sorted[sorted.length - 1]] : 0;
    const scale = unitScale(Math.max(Math.abs(given.get(m, 0)), Math.abs(given.get(m, 1)), largest));
    const alpha = scale * given.get(m, 0);
    const beta = scale * given.get(m, 1);
    for (let j = start; j < end; j++) {
      z[j] = j < middle ? alpha * v.get(m, j) : beta * v.get(middle, j);
      halves[j] = j < middle ? TOP : BOTTOM;
      values[j] *= scale;
    }
    if (isWide) {
      joinNullVectors(v, z, part);
      halves[m] = BOTH;
    }

    const { kept, solved, rotations } = deflate(columns, table, part, sorted, TOLERANCE);
    const isTiny = Math.abs(z[m]) <= TOLERANCE;
    values[m] = 0;
    if (isTiny && kept.length === 0) return { kept, solved: [m, ...solved], rotations, part, scale };
    // The pole at zero cannot be deflated, so it gets a z that counts, and its neighbour keeps a distance.
    if (isTiny) z[m] = TOLERANCE;
    if (kept.length > 0) values[kept[0]] = Math.max(values[kept[0]], TOLERANCE / 2);
    kept.unshift(m);
    return { kept, solved, rotations, part, scale };
  },
};

/** The largest `count`, from the largest down, and two real column-major n x count matrices in the call's memory. */
export function* bidiagonalVectors(
  work: Workspace,
  diagonal: Float64Array,
  offDiagonal: Float64Array,
  count: number,
  limits = LIMITS,
): Steps<{ values: Float64Array; u: View; v: View }> {
  const { values, vectors } =
    solveSmall(work, BIDIAGONAL, diagonal, offDiagonal, count, limits) ??
    (yield* divideAndConquer(work, BIDIAGONAL, diagonal, offDiagonal, count, limits));
  return { values, u: vectors[0], v: vectors[1] };
}
