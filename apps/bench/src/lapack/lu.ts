/** LU and its uses. LAPACK sees a row-major A as Aᵀ, which serves as well for all but the factors themselves. */
import type { Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import { ONE, ZERO, type Lapack } from './lapack.js';

/** Columns of workspace for getri: no fewer than its block size. */
const GETRI_BLOCK = 128;

export function* solve(la: Lapack, { a, b }: Problem): Generator<Routine> {
  const { rows: n, cols: k } = b!;
  const [factor, pivots] = [la.workspace(n * n), new Int32Array(n)];
  const way = (name: string, solveInPlace: (x: Float64Array) => void): Routine =>
    routine(la.named(name), () => {
      const x = la.zeros(n * k);
      la.toColumns(b!, x);
      solveInPlace(x);
      return la.output(x, 'column');
    });
  yield way('gesv', (x) => {
    la.toColumns(a, factor);
    la.gesv(n, k, factor, n, pivots, x, n);
  });
  yield way('getrf+getrs', (x) => {
    factor.set(a.data);
    la.getrf(n, n, factor, n, pivots);
    la.getrs('T', n, k, factor, n, pivots, x, n);
  });
}

export function* inverse(la: Lapack, { a }: Problem): Generator<Routine> {
  const n = a.rows;
  const [work, pivots] = [la.workspace(GETRI_BLOCK * n), new Int32Array(n)];
  yield routine(la.named('getrf+getri'), () => {
    const x = a.data.slice();
    la.getrf(n, n, x, n, pivots);
    la.getri(n, x, n, pivots, work, GETRI_BLOCK * n);
    return la.output(x, 'row');
  });
}

export function* factors(la: Lapack, { a }: Problem): Generator<Routine> {
  const n = a.rows;
  yield routine(la.named('getrf'), () => {
    const [l, u] = [la.zeros(n * n), la.zeros(n * n)];
    la.toColumns(a, l);
    la.getrf(n, n, l, n, new Int32Array(n));
    la.lacpy('U', n, n, l, n, u, n);
    la.laset('U', n, n, ZERO, ONE, l, n);
    return { ...la.output(l, 'column'), others: [la.output(u, 'column')] };
  });
}

/** log |det A|. */
export function* logDeterminant(la: Lapack, { a }: Problem): Generator<Routine> {
  const n = a.rows;
  const [factor, pivots] = [la.workspace(n * n), new Int32Array(n)];
  yield routine(la.named('getrf'), () => {
    factor.set(a.data);
    la.getrf(n, n, factor, n, pivots);
    let sum = 0;
    for (let at = 0; at < n * n; at += n + 1)
      sum += Math.log(la.complex ? Math.hypot(factor[2 * at], factor[2 * at + 1]) : Math.abs(factor[at]));
    return { data: Float64Array.of(sum) };
  });
}
