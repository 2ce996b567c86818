// The option `out`: an earlier result, or a Float64Array, that a call overwrites and returns.
import { show, TilewiseError, type DenseMatrix, type View } from '@tilewise/tiles';

const isPlane = (data: unknown, { rows, cols }: DenseMatrix): boolean =>
  data instanceof Float64Array && data.length === rows * cols;

/** `out` as a matrix of this shape. A complex one can take a real result. */
export function toTarget(out: unknown, rows: number, cols: number, complex: boolean): DenseMatrix {
  const target = (out instanceof Float64Array ? { rows, cols, data: out } : out) as DenseMatrix;
  if (out instanceof Float64Array && out.length !== rows * cols)
    throw new TilewiseError('SHAPE', `The result has ${rows * cols} entries, but out has ${out.length}.`);
  if (!isPlane(target.data, target) || (target.imag && !isPlane(target.imag, target)))
    throw new TilewiseError('OPTION', `out must be an earlier result or a Float64Array, not ${show(out)}.`);
  if (target.rows !== rows || target.cols !== cols)
    throw new TilewiseError(
      'SHAPE',
      `The result is ${rows} x ${cols}, but out is ${target.rows} x ${target.cols}.`,
    );
  if (complex && !target.imag)
    throw new TilewiseError('SHAPE', 'The result is complex, but out has no imaginary parts.');
  return target;
}

function shareBytes(x: Float64Array | undefined, y: Float64Array | undefined): boolean {
  if (!x || !y) return false;
  return (
    x === y ||
    (x.buffer === y.buffer &&
      x.byteOffset < y.byteOffset + y.byteLength &&
      y.byteOffset < x.byteOffset + x.byteLength)
  );
}

/** Whether writing the target could change an operand. */
export function overlaps({ data, imag }: DenseMatrix, { store }: View): boolean {
  return (
    shareBytes(data, store.data) ||
    shareBytes(imag, store.data) ||
    shareBytes(data, store.imag?.data) ||
    shareBytes(imag, store.imag?.data)
  );
}
