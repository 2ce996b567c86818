import { cholesky, inverse, qr, type Options } from '@tilewise/linalg';
import { probeCholesky, probeInverse, probeQr } from './probes.js';
import {
  general,
  positiveDefinite,
  type Backend,
  type Contender,
  type Matrix,
  type Output,
  type Shape,
} from './problem.js';

export interface Job {
  /** The sizes to run when none are given. */
  sizes: Record<Backend, Shape[]>;
  accepts(shape: Shape): boolean;
  flops(shape: Shape): number;
  input(shape: Shape): Matrix;
  /** The whole library call. */
  tilewise(a: Matrix, options: Options): ReturnType<Contender['run']>;
  probe(a: Matrix, output: Output): number;
}

const squares = (...orders: number[]): Shape[] => orders.map((n) => ({ rows: n, cols: n }));
const isSquare = ({ rows, cols }: Shape): boolean => rows === cols;

export const JOBS = {
  cholesky: {
    sizes: { native: squares(1000, 4000), wasm: squares(2000) },
    accepts: isSquare,
    flops: ({ rows: n }) => n ** 3 / 3,
    input: positiveDefinite,
    async tilewise(a, options) {
      const factor = await cholesky(a, options);
      return () => factor.lower();
    },
    probe: probeCholesky,
  },
  inverse: {
    sizes: { native: squares(1000, 4000), wasm: [] },
    accepts: isSquare,
    flops: ({ rows: n }) => n ** 3,
    input: positiveDefinite,
    async tilewise(a, options) {
      const x = await inverse(a, options);
      return () => x;
    },
    probe: probeInverse,
  },
  qr: {
    sizes: {
      native: [...squares(4000), { rows: 200000, cols: 100 }],
      wasm: [...squares(1000), { rows: 20000, cols: 100 }],
    },
    accepts: ({ rows, cols }) => rows >= cols,
    flops: ({ rows: m, cols: n }) => 2 * n ** 2 * (m - n / 3),
    input: general,
    async tilewise(a, options) {
      const factor = await qr(a, options);
      return () => factor.r();
    },
    probe: probeQr,
  },
} satisfies Record<string, Job>;

export type JobName = keyof typeof JOBS;
