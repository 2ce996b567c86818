/** Triangles, adjoints, sums and transposes. BLAS sees each row-major matrix as its transpose. */
import type { Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import { ONE, TRIANGLES, ZERO, type Lapack } from './lapack.js';

/** L⁻¹·B or L·B, for a lower triangular A. */
export function* triangular(la: Lapack, { a, b }: Problem, job: 'solve' | 'apply'): Generator<Routine> {
  const { rows: n, cols: k, data } = b!;
  const [onMatrix, onVector] = job === 'solve' ? (['trsm', 'trsv'] as const) : (['trmm', 'trmv'] as const);
  yield routine(la.named(`${onMatrix} R`), () => {
    const x = data.slice();
    la[onMatrix]('R', 'U', 'N', 'N', k, n, ONE, a.data, n, x, k);
    return la.output(x, 'row');
  });
  yield routine(la.named(k === 1 ? onVector : `${onMatrix} L`), () => {
    const x = la.zeros(n * k);
    la.toColumns(b!, x);
    if (k === 1) la[onVector]('U', 'T', 'N', n, a.data, n, x, 1);
    else la[onMatrix]('L', 'U', 'T', 'N', n, k, ONE, a.data, n, x, n);
    return la.output(x, 'column');
  });
}

/** The Cholesky factor of A + B·Bᴴ, made afresh. */
export function update(la: Lapack, { a, b }: Problem): Routine[] {
  const { rows: n, cols: k, data } = b!;
  return TRIANGLES.map((triangle) =>
    routine(`${la.named('herk')}+potrf ${triangle}`, () => {
      const l = la.zeros(n * n);
      la.lacpy(triangle, n, n, a.data, n, l, n);
      la.herk(triangle, la.adjoint, n, k, ONE, data, k, ONE, l, n);
      la.potrf(triangle, n, l, n);
      if (triangle === 'L') la.conjugate(l);
      return la.output(l, triangle === 'L' ? 'column' : 'row');
    }),
  );
}

/** Aᴴ·A. */
export function gram(la: Lapack, { a: { rows: m, cols: n, data } }: Problem): Routine[] {
  const half = la.workspace(n * n);
  return TRIANGLES.map((triangle) =>
    routine(la.named(`herk ${triangle}`), () => {
      la.herk(triangle, 'N', n, m, ONE, data, n, ZERO, half, n);
      return la.output(la.mirrored(half, n, triangle, la.adjoint), 'row');
    }),
  );
}

/** Aᴴ·B or A·Bᴴ. */
export function* adjointProduct(la: Lapack, { a, b }: Problem, of: 'A' | 'B'): Generator<Routine> {
  const [m, k, n] = of === 'A' ? [a.cols, a.rows, b!.cols] : [a.rows, a.cols, b!.rows];
  const [onA, onB] = of === 'A' ? [la.adjoint, 'N'] : ['N', la.adjoint];
  yield routine(la.named('gemm'), () => {
    const c = la.zeros(m * n);
    la.gemm(onB, onA, n, m, k, ONE, b!.data, b!.cols, a.data, a.cols, ZERO, c, n);
    return la.output(c, 'row');
  });
}

export function* transpose(la: Lapack, { a }: Problem): Generator<Routine> {
  yield routine(la.named('omatcopy'), () => {
    const t = la.zeros(a.rows * a.cols);
    la.toColumns(a, t);
    return la.output(t, 'row');
  });
}

export function* sum(la: Lapack, { a, b }: Problem): Generator<Routine> {
  yield routine(la.named('axpy'), () => {
    const c = a.data.slice();
    la.axpy(a.rows * a.cols, ONE, b!.data, 1, c, 1);
    return la.output(c, 'row');
  });
}
