// Exact searches for bad entries. A large input gets them only when its sums show that something is wrong.
import { denseView, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import type { Operand } from '../input.js';
import type { Block } from './blocks.js';

function isFinitePlane(plane: Float64Array): boolean {
  for (let k = 0; k < plane.length; k++) if (!Number.isFinite(plane[k])) return false;
  return true;
}

/** The first NaN or infinity in reading order, with its position from 1. */
function findNotFinite(
  a: DenseMatrix,
  triangle?: 'lower' | 'upper',
): { row: number; col: number; value: number } | undefined {
  if (isFinitePlane(a.data) && (!a.imag || isFinitePlane(a.imag))) return undefined;
  const planes = (a.imag ? [false, true] : [false]).map((imaginary) => denseView(a, imaginary));
  for (let i = 0; i < a.rows; i++) {
    for (let j = triangle === 'upper' ? i : 0; j < (triangle === 'lower' ? i + 1 : a.cols); j++) {
      for (const plane of planes) {
        if (!Number.isFinite(plane.get(i, j))) return { row: i + 1, col: j + 1, value: plane.get(i, j) };
      }
    }
  }
  return undefined;
}

export function checkFinite(a: Operand, triangle?: 'lower' | 'upper'): void {
  const found = findNotFinite(a, triangle);
  if (!found) return;
  const { row, col, value } = found;
  throw new TilewiseError('NOT_FINITE', `${a.name} has ${value} at row ${row}, column ${col}.`, { row, col });
}

export function checkResult<T extends DenseMatrix>(result: T): T {
  const found = findNotFinite(result);
  if (!found) return result;
  const { row, col } = found;
  const message = `The result overflows double precision at row ${row}, column ${col}. Scale the input.`;
  throw new TilewiseError('NOT_FINITE', message, { row, col });
}

function showEntry(a: DenseMatrix, i: number, j: number): string {
  const imaginary = a.imag ? denseView(a, true).get(i, j) : 0;
  const tail = imaginary === 0 ? '' : `${imaginary < 0 ? '' : '+'}${imaginary}i`;
  return `entry (${i + 1}, ${j + 1}) is ${denseView(a).get(i, j)}${tail}`;
}

export function notSymmetric(a: DenseMatrix, i: number, j: number): TilewiseError {
  const evidence =
    i === j ? `${showEntry(a, i, i)}, which is not real` : `${showEntry(a, i, j)} but ${showEntry(a, j, i)}`;
  const message = `not ${a.imag ? 'Hermitian' : 'symmetric'}: ${evidence}.`;
  return new TilewiseError('NOT_SYMMETRIC', message, { row: i + 1, col: j + 1 });
}

/**
 * Rounding may leave a(i,j) and a(j,i) apart by `tolerance` times √(a(i,i)·a(j,j)), which bounds both in a
 * positive definite matrix. `gap` is the block's sum of such differences, and `roots` are the √|a(i,i)|.
 */
export function checkSymmetric(
  a: DenseMatrix,
  { tile, row, col }: Block,
  gap: number,
  roots: Float64Array,
  tolerance: number,
): void {
  const least = (from: number, count: number): number => Math.min(...roots.subarray(from, from + count));
  if (gap === 0 || gap <= tolerance * least(row, tile.rows) * least(col, tile.cols)) return;
  const real = denseView(a);
  const imaginary = a.imag && denseView(a, true);
  for (let i = row; i < row + tile.rows; i++) {
    for (let j = col; j < Math.min(i + 1, col + tile.cols); j++) {
      let difference = Math.abs(real.get(i, j) - real.get(j, i));
      if (imaginary) difference += Math.abs(imaginary.get(i, j) + imaginary.get(j, i));
      if (difference > tolerance * Math.max(roots[i] * roots[j], Math.abs(real.get(i, j))))
        throw notSymmetric(a, i, j);
    }
  }
}
