/** LAPACK's ways to factor A = Q·R, behind one interface. Which is fastest depends on the shape, so all are tried. */
import type { Lapack } from './lapack.js';

const GEQRT_BLOCKS = [32, 64, 128];
/** latsqr takes so many rows at a time, which should fit in a cache, and so many columns. */
const LATSQR_ROWS = [512, 2048, 8192];
const LATSQR_BLOCKS = [8, 32];
const LARGEST_BLOCK = Math.max(...GEQRT_BLOCKS);

/** All arrays are column-major, with m rows. */
export interface Householder {
  name: string;
  /** Leaves R and the reflectors in `a`. */
  factor(a: Float64Array): void;
  /** Overwrites the k columns of `c` with Q·C or Qᴴ·C. */
  apply(a: Float64Array, how: string, c: Float64Array, k: number): void;
  /** Overwrites the first min(m, n) columns of `a` with those of Q. */
  formQ(a: Float64Array): void;
}

/** More than any blocked routine asks for: a block of the longest side, and a triangular factor. */
export const workFor = (side: number): number => LARGEST_BLOCK * (side + LARGEST_BLOCK);

/** For an m x n matrix, whose Q will be applied to at most `columns` columns. */
export function* householders(la: Lapack, m: number, n: number, columns = 0): Generator<Householder> {
  const r = Math.min(m, n);
  const size = workFor(Math.max(n, columns));
  const [tau, work] = [la.workspace(r), la.workspace(size)];
  const blocks = (sizes: number[]): Set<number> => new Set(sizes.map((block) => Math.min(block, r)));

  yield {
    name: 'geqrf',
    factor: (a) => la.geqrf(m, n, a, m, tau, work, size),
    apply: (a, how, c, k) => la.ormqr('L', how, m, k, r, a, m, tau, c, m, work, size),
    formQ: (a) => la.orgqr(m, r, r, a, m, tau, work, size),
  };
  for (const nb of blocks(GEQRT_BLOCKS)) {
    const t = la.workspace(nb * r);
    yield {
      name: `geqrt, block ${nb}`,
      factor: (a) => la.geqrt(m, n, nb, a, m, t, nb, work),
      apply: (a, how, c, k) => la.gemqrt('L', how, m, k, r, nb, a, m, t, nb, c, m, work),
      formQ(a) {
        // The diagonals of the T factors hold the τ of geqrf.
        const width = tau.length / r;
        for (let j = 0; j < r; j++)
          for (let part = 0; part < width; part++)
            tau[width * j + part] = t[width * (j * nb + (j % nb)) + part];
        la.orgqr(m, r, r, a, m, tau, work, size);
      },
    };
  }
  for (const mb of LATSQR_ROWS.filter((rows) => rows >= 2 * n && rows < m)) {
    for (const nb of blocks(LATSQR_BLOCKS)) {
      const t = la.workspace(nb * n * Math.ceil((m - n) / (mb - n)));
      yield {
        name: `latsqr, block ${mb}x${nb}`,
        factor: (a) => la.latsqr(m, n, mb, nb, a, m, t, nb, work, size),
        apply: (a, how, c, k) => la.lamtsqr('L', how, m, k, n, mb, nb, a, m, t, nb, c, m, work, size),
        formQ: (a) => la.orgtsqr_row(m, n, mb, nb, a, m, t, nb, work, size),
      };
    }
  }
}
