/**
 * BLAS and LAPACK for real or for complex numbers. They are column-major, so they see a row-major A as Aᵀ.
 * All copying is theirs too, so that no loop in JavaScript holds them back.
 */
import type { Matrix, Output } from '../problem.js';
import { bind, type Fortran, type Library } from './bind.js';

export const ONE = Float64Array.of(1, 0);
export const ZERO = Float64Array.of(0, 0);
const MINUS_ONE = Float64Array.of(-1);

const WITHOUT_INFO = [
  ...(['gemm', 'gemv', 'syrk', 'herk', 'trsm', 'trsv', 'trmm', 'trmv'] as const),
  ...(['axpy', 'scal', 'omatcopy', 'lacpy', 'laset'] as const),
];
const WITH_INFO = [
  ...(['potrf', 'potrs', 'potri', 'pocon', 'gels', 'gelsy'] as const),
  ...(['gesv', 'getrf', 'getrs', 'getri'] as const),
  ...(['heevd', 'heevd_2stage', 'gesdd'] as const),
  ...(['geqrf', 'ormqr', 'orgqr', 'geqrt', 'gemqrt', 'latsqr', 'lamtsqr', 'orgtsqr_row'] as const),
];

export type Triangle = 'L' | 'U';
export const TRIANGLES: Triangle[] = ['L', 'U'];

export interface Lapack extends Record<(typeof WITHOUT_INFO | typeof WITH_INFO)[number], Fortran> {
  complex: boolean;
  /** The letter that asks for the conjugate transpose. */
  adjoint: 'T' | 'C';
  /** A routine's name in tables, from its real name less the `d`. `herk` is `dsyrk` or `zherk`. */
  named(name: string): string;
  /** Zeros for a result. */
  zeros(entries: number): Float64Array;
  /** Room that is reused from call to call. It is filled, so that no call pays for fresh pages. */
  workspace(entries: number): Float64Array;
  /** Conjugates in place. */
  conjugate(data: Float64Array): void;
  /** Copies a row-major matrix into columns that begin `stride` entries apart. */
  toColumns(from: Matrix, to: Float64Array, stride?: number): void;
  /** A new, full matrix from one triangle of a symmetric one (`'T'`) or a Hermitian one (`adjoint`). */
  mirrored(from: Float64Array, n: number, triangle: Triangle, how: string): Float64Array;
  output(data: Float64Array, order: 'row' | 'column'): Output;
}

export function lapack(library: Library, complex: boolean, maker = 'OpenBLAS'): Lapack {
  const width = complex ? 2 : 1;
  const fullName = (name: string): string =>
    complex ? `z${name.replace(/^or/, 'un')}` : `d${name.replace(/^he/, 'sy')}`;
  const routines = Object.fromEntries([
    ...WITHOUT_INFO.map((name) => [name, bind(library, fullName(name), false)]),
    ...WITH_INFO.map((name) => [name, bind(library, fullName(name), true)]),
  ]) as Lapack;
  const { omatcopy, lacpy } = routines;
  const scale = bind(library, 'dscal', false);
  const zeros = (entries: number): Float64Array => new Float64Array(width * entries);
  return {
    ...routines,
    complex,
    adjoint: complex ? 'C' : 'T',
    named: (name) => `${maker} ${fullName(name)}`,
    zeros,
    workspace: (entries) => zeros(entries).fill(0),
    conjugate(data) {
      if (complex) scale(data.length / 2, MINUS_ONE, data.subarray(1), 2);
    },
    toColumns({ rows, cols, data }, to, stride = rows) {
      if (cols === 1) to.set(data);
      else omatcopy('C', 'T', cols, rows, ONE, data, cols, to, stride);
    },
    mirrored(from, n, triangle, how) {
      const full = zeros(n * n);
      omatcopy('C', how, n, n, ONE, from, n, full, n);
      lacpy(triangle, n, n, from, n, full, n);
      return full;
    },
    output: (data, order) => ({ data, order, interleaved: complex }),
  };
}
