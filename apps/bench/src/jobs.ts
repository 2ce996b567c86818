import { cholesky, inverse, multiply, qr, type Options } from '@tilewise/linalg';
import { probeCholesky, probeInverse, probeMultiply, probeQr } from './probes.js';
import {
  complexGeneral,
  complexPositiveDefinite,
  factors,
  general,
  positiveDefinite,
  type Backend,
  type Contender,
  type Output,
  type Problem,
  type Shape,
} from './problem.js';

/** The whole library call. */
type Call = (problem: Problem, options: Options) => ReturnType<Contender['run']>;

export interface Job {
  /** The sizes to run when none are given. */
  sizes: Record<Backend, Shape[]>;
  accepts(shape: Shape): boolean;
  flops(shape: Shape): number;
  input(shape: Shape): Problem;
  tilewise: Call;
  /** Our own classical way, where `tilewise` is meant to beat it. */
  classical?: Call;
  probe(problem: Problem, output: Output): number;
}

const squares = (...orders: number[]): Shape[] => orders.map((n) => ({ rows: n, cols: n }));
const isSquare = ({ rows, cols }: Shape): boolean => rows === cols;

const choleskyJob: Job = {
  sizes: { native: squares(1000, 4000), wasm: squares(1000) },
  accepts: isSquare,
  flops: ({ rows: n }) => n ** 3 / 3,
  input: (shape) => ({ a: positiveDefinite(shape) }),
  async tilewise({ a }, options) {
    const factor = await cholesky(a, options);
    return () => factor.lower();
  },
  probe: ({ a }, output) => probeCholesky(a, output),
};

const inverseJob: Job = {
  ...choleskyJob,
  sizes: { native: squares(1000, 4000), wasm: [] },
  flops: ({ rows: n }) => n ** 3,
  async tilewise({ a }, options) {
    const x = await inverse(a, options);
    return () => x;
  },
  probe: ({ a }, output) => probeInverse(a, output),
};

const qrJob: Job = {
  sizes: {
    native: [
      { rows: 8000, cols: 1000 },
      { rows: 200000, cols: 100 },
    ],
    wasm: squares(500),
  },
  accepts: ({ rows, cols }) => rows >= cols,
  flops: ({ rows: m, cols: n }) => 2 * n ** 2 * (m - n / 3),
  input: (shape) => ({ a: general(shape) }),
  async tilewise({ a }, options) {
    const factor = await qr(a, options);
    return () => factor.r();
  },
  probe: ({ a }, output) => probeQr(a, output),
};

const multiplyJob: Job = {
  sizes: { native: squares(2000), wasm: squares(1000) },
  accepts: isSquare,
  flops: ({ rows: n }) => 2 * n ** 3,
  input: factors,
  async tilewise({ a, b }, options) {
    const c = await multiply(a, b!, options);
    return () => c;
  },
  probe: ({ a, b }, output) => probeMultiply(a, b!, output),
};

/** It is credited with the classical flop count, so its speed may pass the peak. */
const strassenJob: Job = {
  ...multiplyJob,
  sizes: { native: squares(4000), wasm: [] },
  async tilewise({ a, b }, options) {
    const c = await multiply(a, b!, { ...options, strassen: 'auto' });
    return () => c;
  },
  classical: multiplyJob.tilewise,
};

function complex(real: Job, input: typeof general, sizes: Shape[]): Job {
  return {
    ...real,
    sizes: { native: sizes, wasm: [] },
    flops: (shape) => 4 * real.flops(shape),
    input: (shape) => ({ a: input(shape) }),
  };
}

export const JOBS = {
  cholesky: choleskyJob,
  inverse: inverseJob,
  qr: qrJob,
  multiply: multiplyJob,
  strassen: strassenJob,
  'complex-cholesky': complex(choleskyJob, complexPositiveDefinite, squares(2000)),
  'complex-qr': complex(qrJob, complexGeneral, [{ rows: 4000, cols: 500 }]),
};

export type JobName = keyof typeof JOBS;
