import { adjoint } from './arithmetic.js';
import { zeros, type Matrix } from './matrix.js';

interface Seeded {
  seed?: number;
  complex?: boolean;
}

interface Shaped extends Seeded {
  rows: number;
  cols: number;
}

/** Numbers in (−1, 1) with full mantissas, from the Lehmer generator of Park and Miller. */
export function stream(seed: number): () => number {
  const modulus = 2 ** 31 - 1;
  let state = 1 + ((Math.imul(seed + 1, 0x9e3779b1) >>> 0) % (modulus - 1));
  return () => {
    state = (state * 48271) % modulus;
    return (2 * state) / modulus - 1;
  };
}

/** Entries uniform in (−1, 1). */
export function random({ rows, cols, seed = 1, complex = false }: Shaped): Matrix {
  const next = stream(seed);
  const a = zeros(rows, cols, complex);
  for (const plane of a.imag ? [a.data, a.imag] : [a.data]) {
    for (let k = 0; k < plane.length; k++) plane[k] = next();
  }
  return a;
}

/** Overwrites A with U·A, where U is `count` random reflections I − 2vvᴴ/vᴴv fixed by the seed. */
function reflect(a: Matrix, count: number, seed: number): Matrix {
  const { rows, cols, data, imag } = a;
  const next = stream(seed);
  for (let step = 0; step < count; step++) {
    const vRe = Float64Array.from({ length: rows }, next);
    const vIm = imag ? Float64Array.from({ length: rows }, next) : new Float64Array(rows);
    const tau = 2 / vRe.reduce((sum, value, i) => sum + value ** 2 + vIm[i] ** 2, 0);
    const wRe = new Float64Array(cols);
    const wIm = new Float64Array(cols);
    for (let i = 0; i < rows; i++) {
      for (let j = 0, k = i * cols; j < cols; j++, k++) {
        wRe[j] += vRe[i] * data[k];
        if (!imag) continue;
        wRe[j] += vIm[i] * imag[k];
        wIm[j] += vRe[i] * imag[k] - vIm[i] * data[k];
      }
    }
    for (let i = 0; i < rows; i++) {
      for (let j = 0, k = i * cols; j < cols; j++, k++) {
        data[k] -= tau * (vRe[i] * wRe[j] - vIm[i] * wIm[j]);
        if (imag) imag[k] -= tau * (vRe[i] * wIm[j] + vIm[i] * wRe[j]);
      }
    }
  }
  return a;
}

/** U·Σ·Vᴴ, where Σ falls geometrically from 1 to 1/condition. Equal seeds make U and V equal. */
function withSpectrum(a: Matrix, condition: number, seedOfU: number, seedOfV: number): Matrix {
  const rank = Math.min(a.rows, a.cols);
  for (let i = 0; i < rank; i++) a.data[i * a.cols + i] = condition ** (-i / Math.max(rank - 1, 1));
  return turned(a, seedOfU, seedOfV);
}

/** U·A·Vᴴ, where U and V are each so many random reflections. Equal seeds make them equal. */
export function turned(
  a: Matrix,
  seedOfU: number,
  seedOfV: number,
  count = Math.min(a.rows, a.cols),
): Matrix {
  return reflect(adjoint(reflect(adjoint(a), count, seedOfV)), count, seedOfU);
}

/** A matrix with 2-norm 1 and the given 2-norm condition number. Costs O(n³). */
export function conditioned(options: Shaped & { condition: number }): Matrix {
  const { rows, cols, condition, seed = 1, complex = false } = options;
  return withSpectrum(zeros(rows, cols, complex), condition, seed, ~seed);
}

/** An exactly Hermitian matrix with eigenvalues from 1 down to 1/condition. Costs O(n³). */
export function positiveDefinite(options: Seeded & { order: number; condition?: number }): Matrix {
  const { order, condition = 100, seed = 1, complex = false } = options;
  return hermitianPart(withSpectrum(zeros(order, order, complex), condition, seed, seed));
}

/** Overwrites A with (A + Aᴴ) / 2. */
export function hermitianPart(a: Matrix): Matrix {
  const mirror = adjoint(a);
  for (let k = 0; k < a.data.length; k++) {
    a.data[k] = (a.data[k] + mirror.data[k]) / 2;
    if (a.imag) a.imag[k] = (a.imag[k] + mirror.imag![k]) / 2;
  }
  return a;
}
