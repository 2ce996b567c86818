/** The shortest X that minimises ‖B − A·X‖. */
import type { Output, Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import type { Factoring } from './cholesky.js';
import { householders, workFor } from './householder.js';
import { ONE, type Lapack } from './lapack.js';

/** Far from both the rounding errors and the singular values of the bench's matrices. */
const RANK_TOLERANCE = Float64Array.of(1e-10);

/** X, from the top n rows of k columns. */
function top(la: Lapack, from: Float64Array, stride: number, n: number, k: number): Output {
  const x = la.zeros(n * k);
  la.lacpy('A', n, k, from, stride, x, n);
  return la.output(x, 'column');
}

function triangularSolve(
  la: Lapack,
  how: string,
  n: number,
  k: number,
  r: Float64Array,
  c: Float64Array,
  stride: number,
): void {
  if (k === 1) la.trsv('U', how, 'N', n, r, stride, c, 1);
  else la.trsm('L', 'U', how, 'N', n, k, ONE, r, stride, c, stride);
}

/** X = R⁻¹·Qᴴ·B, where A has no fewer rows than columns. */
export function* tall(la: Lapack, { a, b }: Problem, factoring: Factoring): Generator<Routine> {
  const [m, n, k] = [a.rows, a.cols, b!.cols];
  const c = la.workspace(m * k);
  const shared = factoring === 'timed' ? la.workspace(m * n) : undefined;
  for (const way of householders(la, m, n, k)) {
    const columns = shared ?? la.zeros(m * n);
    const factor = (): void => {
      la.toColumns(a, columns);
      way.factor(columns);
    };
    if (factoring === 'beforehand') factor();
    yield routine(la.named(way.name), () => {
      if (factoring === 'timed') factor();
      la.toColumns(b!, c);
      way.apply(columns, la.adjoint, c, k);
      triangularSolve(la, 'N', n, k, columns, c, m);
      return top(la, c, m, n, k);
    });
  }
}

/** X = Q·R⁻ᴴ·B, where Aᴴ = Q·R. The rows of A are already the columns of Aᵀ. */
function* wide(la: Lapack, { a, b }: Problem): Generator<Routine> {
  const [m, n, k] = [a.rows, a.cols, b!.cols];
  const columns = la.workspace(m * n);
  for (const way of householders(la, n, m, k)) {
    yield routine(la.named(way.name), () => {
      columns.set(a.data);
      la.conjugate(columns);
      way.factor(columns);
      const x = la.zeros(n * k);
      la.toColumns(b!, x, n);
      triangularSolve(la, la.adjoint, m, k, columns, x, n);
      way.apply(columns, 'N', x, k);
      return la.output(x, 'column');
    });
  }
}

/** One of LAPACK's drivers, which overwrites A and B. */
function driver(
  la: Lapack,
  { a, b }: Problem,
  name: string,
  run: (a: Float64Array, c: Float64Array, stride: number, work: Float64Array, size: number) => void,
): Routine {
  const [m, n, k] = [a.rows, a.cols, b!.cols];
  const [stride, size] = [
    Math.max(m, n),
    workFor(Math.max(Math.min(m, n), k)) + workFor(name === 'gels' ? 0 : n),
  ];
  const [columns, c, work] = [m * n, stride * k, size].map(la.workspace);
  return routine(la.named(name), () => {
    la.toColumns(a, columns);
    la.toColumns(b!, c, stride);
    run(columns, c, stride, work, size);
    return top(la, c, stride, n, k);
  });
}

export function* fullRank(la: Lapack, problem: Problem): Generator<Routine> {
  const [m, n, k] = [problem.a.rows, problem.a.cols, problem.b!.cols];
  yield driver(la, problem, 'gels', (a, c, stride, work, size) =>
    la.gels('N', m, n, k, a, m, c, stride, work, size),
  );
  yield* m < n ? wide(la, problem) : tall(la, problem, 'timed');
}

export function* anyRank(la: Lapack, problem: Problem): Generator<Routine> {
  const [m, n, k] = [problem.a.rows, problem.a.cols, problem.b!.cols];
  const [pivots, rank] = [new Int32Array(n), new Int32Array(1)];
  const realWork = la.complex ? [la.workspace(n)] : [];
  yield driver(la, problem, 'gelsy', (a, c, stride, work, size) => {
    // A pivot that is not zero would fix its column in place.
    la.gelsy(m, n, k, a, m, c, stride, pivots.fill(0), RANK_TOLERANCE, rank, work, size, ...realWork);
  });
}
