/** Matrix-vector products for the probes. They walk memory in order, whatever the layout. */
import type { Output, Shape } from './problem.js';

export interface Vector {
  re: Float64Array;
  im?: Float64Array;
}

/** A matrix as it lies in memory. */
export type Stored = Output & Shape;

/** Entry k of line l, a row or a column as stored, is at `offset + step * (l * length + k)`. */
interface Part {
  data: Float64Array;
  offset: number;
  step: number;
}

function dot(data: Float64Array, at: number, step: number, v: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < v.length; k++) sum += data[at + step * k] * v[k];
  return sum;
}

/** y += sign · P·v, or the same with Pᵀ, for one real part P of `a`. */
function accumulate(
  y: Float64Array,
  sign: number,
  a: Stored,
  part: Part,
  transposed: boolean,
  v: Float64Array,
): void {
  const { data, offset, step } = part;
  const byColumn = a.order === 'column';
  const [lines, length] = byColumn ? [a.cols, a.rows] : [a.rows, a.cols];
  for (let line = 0; line < lines; line++) {
    const at = offset + step * line * length;
    if (byColumn === transposed) y[line] += sign * dot(data, at, step, v);
    else for (let k = 0, scale = sign * v[line]; k < length; k++) y[k] += scale * data[at + step * k];
  }
}

function product(a: Stored, adjoint: boolean, v: Vector): Vector {
  const step = a.interleaved ? 2 : 1;
  const real = { data: a.data, offset: 0, step };
  const imag = a.interleaved ? { ...real, offset: 1 } : a.imag && { ...real, data: a.imag };
  const re = new Float64Array(adjoint ? a.cols : a.rows);
  accumulate(re, 1, a, real, adjoint, v.re);
  if (!imag && !v.im) return { re };
  const [im, sign] = [new Float64Array(re.length), adjoint ? -1 : 1];
  if (imag) accumulate(im, sign, a, imag, adjoint, v.re);
  if (v.im) accumulate(im, 1, a, real, adjoint, v.im);
  if (imag && v.im) accumulate(re, -sign, a, imag, adjoint, v.im);
  return { re, im };
}

/** A·v. */
export const times = (a: Stored, v: Vector): Vector => product(a, false, v);

/** Aᴴ·v. */
export const adjointTimes = (a: Stored, v: Vector): Vector => product(a, true, v);
