/** Cholesky and its uses, on either triangle. LAPACK sees a row-major Hermitian A as its conjugate. */
import type { Matrix, Output, Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import { ONE, TRIANGLES, type Lapack, type Triangle } from './lapack.js';

/** Whether the factorization is part of the timed call, or done beforehand. */
export type Factoring = 'timed' | 'beforehand';

function factorInto(
  la: Lapack,
  { rows: n, data }: Matrix,
  triangle: Triangle,
  to: Float64Array,
): Float64Array {
  la.lacpy(triangle, n, n, data, n, to, n);
  la.potrf(triangle, n, to, n);
  return to;
}

/** The upper factor is L by rows, and the lower one is its conjugate by columns. */
export function lower(la: Lapack, { a }: Problem): Routine[] {
  return TRIANGLES.map((triangle) =>
    routine(la.named(`potrf ${triangle}`), () => {
      const l = factorInto(la, a, triangle, la.zeros(a.rows ** 2));
      if (triangle === 'L') la.conjugate(l);
      return la.output(l, triangle === 'L' ? 'column' : 'row');
    }),
  );
}

function solvers(
  la: Lapack,
  b: Matrix,
  triangle: Triangle,
  factor: Float64Array,
): Record<string, () => Output> {
  const { rows: n, cols: k } = b;
  const [first, second] = triangle === 'L' ? ['N', la.adjoint] : [la.adjoint, 'N'];
  const byColumns = (solve: (x: Float64Array) => void) => (): Output => {
    const x = la.zeros(n * k);
    la.toColumns(b, x);
    la.conjugate(x);
    solve(x);
    la.conjugate(x);
    return la.output(x, 'column');
  };
  const potrs = byColumns((x) => la.potrs(triangle, n, k, factor, n, x, n));
  const trsv = byColumns((x) => {
    la.trsv(triangle, first, 'N', n, factor, n, x, 1);
    la.trsv(triangle, second, 'N', n, factor, n, x, 1);
  });
  // Xᵀ·Aᵀ = Bᵀ needs nothing transposed.
  const trsm = (): Output => {
    const x = b.data.slice();
    la.trsm('R', triangle, second, 'N', k, n, ONE, factor, n, x, k);
    la.trsm('R', triangle, first, 'N', k, n, ONE, factor, n, x, k);
    return la.output(x, 'row');
  };
  return k === 1 ? { potrs, trsv } : { potrs, trsm };
}

export function* solve(la: Lapack, { a, b }: Problem, factoring: Factoring): Generator<Routine> {
  for (const triangle of TRIANGLES) {
    const factor = la.workspace(a.rows ** 2);
    if (factoring === 'beforehand') factorInto(la, a, triangle, factor);
    for (const [name, solver] of Object.entries(solvers(la, b!, triangle, factor))) {
      yield routine(la.named(`${factoring === 'timed' ? 'potrf+' : ''}${name} ${triangle}`), () => {
        if (factoring === 'timed') factorInto(la, a, triangle, factor);
        return solver();
      });
    }
  }
}

/** The inverse of Aᵀ by columns is that of A by rows. */
export function* inverse(la: Lapack, { a }: Problem, factoring: Factoring): Generator<Routine> {
  const n = a.rows;
  const work = la.workspace(n * n);
  for (const triangle of TRIANGLES) {
    const factor = factoring === 'beforehand' && factorInto(la, a, triangle, la.zeros(n * n));
    yield routine(la.named(`${factor ? '' : 'potrf+'}potri ${triangle}`), () => {
      if (factor) la.lacpy(triangle, n, n, factor, n, work, n);
      else factorInto(la, a, triangle, work);
      la.potri(triangle, n, work, n);
      return la.output(la.mirrored(work, n, triangle, la.adjoint), 'row');
    });
  }
}

/** The factor and ‖A‖₁ are ready beforehand. */
export function* rcond(la: Lapack, { a }: Problem, norm: number): Generator<Routine> {
  const n = a.rows;
  const [anorm, work, moreWork] = [Float64Array.of(norm), la.workspace(3 * n), la.workspace(n)];
  for (const triangle of TRIANGLES) {
    const [factor, data] = [factorInto(la, a, triangle, la.zeros(n * n)), new Float64Array(1)];
    yield routine(la.named(`pocon ${triangle}`), () => {
      la.pocon(triangle, n, factor, n, anorm, data, work, moreWork);
      return { data };
    });
  }
}
