import type { Case } from '../../compare.js';
import type { JobName } from '../../jobs.js';

export interface Target extends Case {
  repetitions: number;
  /** The least that our speed should be over the fastest peer's, and over our own classical product's. */
  overPeer?: number;
  overClassical?: number;
  /** Both sides are held to AVX2. It runs only where our best is AVX-512. */
  avx2?: boolean;
  /** The row is of Clang's build, and its peer is GCC's. */
  clang?: boolean;
}

function native(
  job: JobName,
  [rows, cols = rows]: number[],
  overPeer: number | undefined,
  repetitions: number,
): Target {
  return { job, rows, cols, backend: 'native', overPeer, repetitions };
}

const wasm = (...row: Parameters<typeof native>): Target => ({ ...native(...row), backend: 'wasm' });

const andOnAvx2 = (target: Target): Target[] => [target, { ...target, avx2: true }];

/** The speeds that the project aims for. Strassen is last because it leaves gigabytes to be collected. */
export const TARGETS: Target[] = [
  ...andOnAvx2(native('cholesky', [4000], 1.15, 5)),
  ...andOnAvx2(native('inverse', [4000], 1.05, 5)),
  native('cholesky', [1000], 1, 21),
  native('inverse', [1000], 1, 21),
  native('solve', [4000], 1, 5),
  ...andOnAvx2(native('qr', [4000], 1.2, 5)),
  ...andOnAvx2(native('qr', [8000, 1000], 1.3, 5)),
  ...andOnAvx2(native('qr', [8000, 200], 1.5, 11)),
  ...andOnAvx2(native('qr', [200000, 100], 2, 5)),
  native('complex-cholesky', [3000], 1, 5),
  native('complex-qr', [8000, 1000], 1, 3),
  ...andOnAvx2(native('multiply', [4000], 0.97, 5)),
  { ...native('multiply', [1500], 0.9, 11), clang: true },
  native('eigvalsh', [4000], 1.3, 3),
  native('eigh', [3000], 1, 3),
  native('svdvals', [3000], 2, 3),
  native('svd', [2000], 1.2, 3),
  native('svd', [100000, 100], 2, 5),
  wasm('multiply', [1000], 2.5, 21),
  wasm('cholesky', [1000], 4, 21),
  wasm('cholesky', [2000], 4, 5),
  wasm('qr', [1000], 20, 3),
  ...andOnAvx2(native('strassen', [3000], 1, 5)),
  { ...native('strassen', [8000], 1.15, 3), overClassical: 1.15 },
  { ...native('strassen', [8000], 1.15, 3), avx2: true },
  { ...native('strassen', [8191], undefined, 3), overClassical: 1.15 },
];
