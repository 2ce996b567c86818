/** R, Q and Qᴴ·B, by each way of factoring. */
import type { Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import { householders } from './householder.js';
import type { Lapack } from './lapack.js';

export function* r(la: Lapack, { a }: Problem): Generator<Routine> {
  const { rows: m, cols: n } = a;
  const [height, columns] = [Math.min(m, n), la.workspace(m * n)];
  for (const way of householders(la, m, n)) {
    yield routine(la.named(way.name), () => {
      la.toColumns(a, columns);
      way.factor(columns);
      const upper = la.zeros(height * n);
      la.lacpy('U', height, n, columns, m, upper, height);
      return la.output(upper, 'column');
    });
  }
}

export function* q(la: Lapack, { a }: Problem): Generator<Routine> {
  const { rows: m, cols: n } = a;
  // Q takes the place of a tall matrix, and is only the start of a wide one.
  const wide = m < n ? la.workspace(m * n) : undefined;
  for (const way of householders(la, m, n)) {
    yield routine(la.named(way.name), () => {
      const columns = wide ?? la.zeros(m * n);
      la.toColumns(a, columns);
      way.factor(columns);
      way.formQ(columns);
      return la.output(wide ? wide.slice(0, (wide.length / n) * m) : columns, 'column');
    });
  }
}

/** The factorization is done beforehand. */
export function* applyAdjoint(la: Lapack, { a, b }: Problem): Generator<Routine> {
  const [m, n, k] = [a.rows, a.cols, b!.cols];
  for (const way of householders(la, m, n, k)) {
    const factor = la.zeros(m * n);
    la.toColumns(a, factor);
    way.factor(factor);
    yield routine(la.named(way.name), () => {
      const c = la.zeros(m * k);
      la.toColumns(b!, c);
      way.apply(factor, la.adjoint, c, k);
      return la.output(c, 'column');
    });
  }
}
