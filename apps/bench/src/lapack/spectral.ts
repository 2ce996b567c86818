/** Eigenvalues, the SVD and the pseudoinverse, by LAPACK's divide-and-conquer drivers. */
import type { Matrix, Output, Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import type { Fortran } from './bind.js';
import { ONE, TRIANGLES, ZERO, type Lapack } from './lapack.js';

type Args = Parameters<Fortran>;

/** A call of an eigenvalue driver on a matrix that it overwrites, with the workspace that it asks for. */
function hermitianDriver(
  la: Lapack,
  driver: Fortran,
  job: string,
  triangle: string,
  n: number,
): (a: Float64Array) => Float64Array {
  const [size, realSize, wholeSize] = [new Float64Array(2), new Float64Array(1), new Int32Array(1)];
  driver(job, triangle, n, size, n, size, size, -1, ...(la.complex ? [realSize, -1] : []), wholeSize, -1);
  const rooms: Args = [
    la.zeros(size[0]),
    size[0],
    ...(la.complex ? [new Float64Array(realSize[0]), realSize[0]] : []),
    new Int32Array(wholeSize[0]),
    wholeSize[0],
  ];
  return (a) => {
    const values = new Float64Array(n);
    driver(job, triangle, n, a, n, values, ...rooms);
    return values;
  };
}

export function* eigenvalues(la: Lapack, { a }: Problem): Generator<Routine> {
  const copy = la.zeros(a.rows ** 2);
  for (const name of ['heevd', 'heevd_2stage'] as const) {
    for (const triangle of TRIANGLES) {
      const run = hermitianDriver(la, la[name], 'N', triangle, a.rows);
      yield routine(`${la.named(name)} ${triangle}`, () => (copy.set(a.data), { data: run(copy) }));
    }
  }
}

/** LAPACK sees the conjugate of A, so its vectors are conjugated. */
export function* eigenvectors(la: Lapack, { a }: Problem): Generator<Routine> {
  for (const triangle of TRIANGLES) {
    const run = hermitianDriver(la, la.heevd, 'V', triangle, a.rows);
    yield routine(`${la.named('heevd')} ${triangle}`, () => {
      const vectors = a.data.slice();
      const data = run(vectors);
      la.conjugate(vectors);
      return { data, others: [la.output(vectors, 'column')] };
    });
  }
}

/** A = U·Σ·Vᴴ. Both factors are by columns, or both by rows. */
interface Triplets {
  values: Float64Array;
  u: Float64Array;
  vh: Float64Array;
}

/** By rows, LAPACK sees Aᵀ, and its two factors change places. A square matrix gains nothing from a transposing copy. */
function* svdWays(
  la: Lapack,
  a: Matrix,
  job: 'N' | 'S',
): Generator<[order: 'row' | 'column', run: () => Triplets]> {
  const k = Math.min(a.rows, a.cols);
  const copy = la.zeros(a.rows * a.cols);
  for (const order of a.rows === a.cols ? (['row'] as const) : (['column', 'row'] as const)) {
    const [m, n] = order === 'row' ? [a.cols, a.rows] : [a.rows, a.cols];
    const reals = job === 'N' ? 7 * k : k * Math.max(5 * k + 7, 2 * Math.max(m, n) + 2 * k + 1);
    const rooms = [...(la.complex ? [new Float64Array(reals)] : []), new Int32Array(8 * k)];
    const size = new Float64Array(2);
    la.gesdd(job, m, n, copy, m, size, size, m, size, k, size, -1, ...rooms);
    const work = la.zeros(size[0]);
    yield [
      order,
      () => {
        if (order === 'row') copy.set(a.data);
        else la.toColumns(a, copy);
        const values = new Float64Array(k);
        const [left, right] = [m, n].map((length) => (job === 'N' ? work : la.zeros(length * k)));
        la.gesdd(job, m, n, copy, m, values, left, m, right, k, work, size[0], ...rooms);
        return order === 'row' ? { values, u: right, vh: left } : { values, u: left, vh: right };
      },
    ];
  }
}

const named = (la: Lapack, order: string, more = ''): string => `${la.named('gesdd')}${more} by ${order}s`;

export function* singularValues(la: Lapack, { a }: Problem): Generator<Routine> {
  for (const [order, run] of svdWays(la, a, 'N'))
    yield routine(named(la, order), () => ({ data: run().values }));
}

export function* singularVectors(la: Lapack, { a }: Problem): Generator<Routine> {
  for (const [order, call] of svdWays(la, a, 'S')) {
    const read = ({ values, u, vh }: Triplets): Output => {
      const v = vh.slice();
      la.conjugate(v);
      return {
        data: values,
        others: [la.output(u, order), la.output(v, order === 'row' ? 'column' : 'row')],
      };
    };
    yield { name: named(la, order), call, read };
  }
}

/** For a matrix of full rank. The factor with the shorter lines is scaled. */
export function* pseudoinverse(la: Lapack, { a }: Problem): Generator<Routine> {
  const k = Math.min(a.rows, a.cols);
  const factor = new Float64Array(2);
  for (const [order, run] of svdWays(la, a, 'S')) {
    const [m, n] = order === 'row' ? [a.cols, a.rows] : [a.rows, a.cols];
    yield routine(named(la, order, '+gemm'), () => {
      const { values, u, vh } = run();
      const [left, right] = order === 'row' ? [vh, u] : [u, vh];
      const width = la.complex ? 2 : 1;
      for (let j = 0; j < k; j++) {
        factor[0] = 1 / values[j];
        if (m <= n) la.scal(m, factor, left.subarray(width * j * m), 1);
        else la.scal(n, factor, right.subarray(width * j), k);
      }
      const x = la.zeros(n * m);
      la.gemm(la.adjoint, la.adjoint, n, m, k, ONE, right, k, left, m, ZERO, x, n);
      return la.output(x, order);
    });
  }
}
