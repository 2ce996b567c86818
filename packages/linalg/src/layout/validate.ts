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

/** `corner` is the position of a block in its matrix. */
export function checkFinite(a: Operand, triangle?: 'lower' | 'upper', corner = [0, 0]): void {
  const found = findNotFinite(a, triangle);
  if (!found) return;
  const [row, col, value] = [corner[0] + found.row, corner[1] + found.col, found.value];
  throw new TilewiseError('NOT_FINITE', `${a.name} has ${value} at row ${row}, column ${col}.`, { row, col });
}

export function checkResult<T extends DenseMatrix>(result: T, corner = [0, 0]): T {
  const found = findNotFinite(result);
  if (!found) return result;
  const [row, col] = [corner[0] + found.row, corner[1] + found.col];
  const message = `The result overflows double precision at row ${row}, column ${col}. Scale the input.`;
  throw new TilewiseError('NOT_FINITE', message, { row, col });
}

/** Gives one entry as a 1 x 1 matrix. */
type Entries = (i: number, j: number) => DenseMatrix;

export const entriesOf =
  (a: DenseMatrix): Entries =>
  (i, j) => ({
    rows: 1,
    cols: 1,
    data: Float64Array.of(denseView(a).get(i, j)),
    imag: a.imag && Float64Array.of(denseView(a, true).get(i, j)),
  });

function showEntry(entries: Entries, i: number, j: number): string {
  const { data, imag } = entries(i, j);
  const tail = imag?.[0] ? `${imag[0] < 0 ? '' : '+'}${imag[0]}i` : '';
  return `entry (${i + 1}, ${j + 1}) is ${data[0]}${tail}`;
}

const WAY_OUT = ` If that is only rounding, set triangle to "lower" or "upper" to read one half alone.`;

export function notSymmetric(entries: Entries, i: number, j: number): TilewiseError {
  const evidence =
    i === j
      ? `${showEntry(entries, i, i)}, which is not real`
      : `${showEntry(entries, i, j)} but ${showEntry(entries, j, i)}`;
  const message = `not ${entries(i, j).imag ? 'Hermitian' : 'symmetric'}: ${evidence}.${i === j ? '' : WAY_OUT}`;
  return new TilewiseError('NOT_SYMMETRIC', message, { row: i + 1, col: j + 1 });
}

/** Visits every block, and throws the error whose entry comes first. One that names no entry is thrown at once. */
export function firstError(blocks: Block[], visit: (block: Block) => void): void {
  let first: TilewiseError | undefined;
  const place = ({ code, row = 0, col = 0 }: TilewiseError): number =>
    (code === 'NOT_FINITE' ? 0 : 2 ** 52) + 2 ** 21 * row + col;
  for (const block of blocks) {
    try {
      visit(block);
    } catch (error) {
      if (!(error instanceof TilewiseError) || error.row === undefined) throw error;
      if (!first || place(error) < place(first)) first = error;
    }
  }
  if (first) throw first;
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
        throw notSymmetric(entriesOf(a), i, j);
    }
  }
}
