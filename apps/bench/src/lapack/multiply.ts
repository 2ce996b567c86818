import type { Problem } from '../problem.js';
import { routine, type Routine } from '../routine.js';
import { ONE, TRIANGLES, ZERO, type Lapack } from './lapack.js';

/** A·B, where B is row-major and A is in either order. */
export function* product(la: Lapack, { a, b }: Problem): Generator<Routine> {
  const [m, k, n] = [a.rows, a.cols, b!.cols];
  const byRows = a.order !== 'column';
  const [stride, lines] = byRows ? [k, m] : [m, k];
  // The letters that make A and Aᵀ of what BLAS sees.
  const [plain, transposed] = byRows ? ['T', 'N'] : ['N', 'T'];
  const into = (name: string, order: 'row' | 'column', fill: (c: Float64Array) => void): Routine =>
    routine(la.named(name), () => {
      const c = la.zeros(m * n);
      fill(c);
      return la.output(c, order);
    });

  // Cᵀ = Bᵀ·Aᵀ.
  yield into('gemm', 'row', (c) =>
    la.gemm('N', transposed, n, m, k, ONE, b!.data, n, a.data, stride, ZERO, c, n),
  );
  if (n === 1)
    yield into('gemv', 'row', (c) =>
      la.gemv(plain, stride, lines, ONE, a.data, stride, b!.data, 1, ZERO, c, 1),
    );
  else if (m === 1)
    yield into('gemv', 'row', (c) => la.gemv('N', n, k, ONE, b!.data, n, a.data, 1, ZERO, c, 1));
  else if (m !== n)
    yield into('gemm, by columns', 'column', (c) =>
      la.gemm(plain, 'T', m, n, k, ONE, a.data, stride, b!.data, n, ZERO, c, m),
    );
}

/** Bᵀ·B, where A is Bᵀ. One triangle takes half the flops. */
export function* transposeTimesSelf(la: Lapack, problem: Problem): Generator<Routine> {
  const { rows: k, cols: n, data } = problem.b!;
  const half = la.workspace(n * n);
  yield* product(la, problem);
  for (const triangle of TRIANGLES) {
    yield routine(la.named(`syrk ${triangle}`), () => {
      la.syrk(triangle, 'N', n, k, ONE, data, n, ZERO, half, n);
      return la.output(la.mirrored(half, n, triangle, 'T'), 'row');
    });
  }
}
