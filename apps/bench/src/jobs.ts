/** The cases of the suites `linalg` and `targets`: calls of the sweep, at fixed sizes and with a flop count. */
import type { MultiplyOptions } from '@tilewise/linalg';
import type { Call } from './calls/call.js';
import { choleskyCall, inverseCall } from './calls/cholesky.js';
import { generalSolveCall } from './calls/lu.js';
import { multiplyCall } from './calls/multiply.js';
import { qrCall } from './calls/qr.js';
import { eighCall, eigvalshCall, svdCall, svdvalsCall } from './calls/spectral.js';
import type { Backend, Shape } from './problem.js';

export interface Job {
  call: Call;
  complex?: boolean;
  /** The sizes to run when none are given. */
  sizes: Record<Backend, Shape[]>;
  accepts(shape: Shape): boolean;
  flops(shape: Shape): number;
  /** Options that are meant to beat our own classical way, which is then timed too. */
  faster?: MultiplyOptions;
}

const squares = (...orders: number[]): Shape[] => orders.map((n) => ({ rows: n, cols: n }));
const isSquare = ({ rows, cols }: Shape): boolean => rows === cols;

const choleskyJob: Job = {
  sizes: { native: squares(1000, 4000), wasm: squares(1000) },
  accepts: isSquare,
  flops: ({ rows: n }) => n ** 3 / 3,
  call: choleskyCall,
};

const inverseJob: Job = {
  ...choleskyJob,
  sizes: { native: squares(1000, 4000), wasm: [] },
  flops: ({ rows: n }) => n ** 3,
  call: inverseCall,
};

/** A general matrix, with one right-hand side. */
const solveJob: Job = {
  sizes: { native: squares(4000), wasm: [] },
  accepts: isSquare,
  flops: ({ rows: n }) => (2 * n ** 3) / 3,
  call: generalSolveCall,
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
  call: qrCall,
};

const multiplyJob: Job = {
  sizes: { native: squares(2000), wasm: squares(1000) },
  accepts: isSquare,
  flops: ({ rows: n }) => 2 * n ** 3,
  call: multiplyCall,
};

/** It is credited with the classical flop count, so its speed may pass the peak. */
const strassenJob: Job = {
  ...multiplyJob,
  sizes: { native: squares(4000), wasm: [] },
  faster: { strassen: 'auto' },
};

function spectral(call: Call, n: number): Job {
  return {
    call,
    sizes: { native: squares(n), wasm: [] },
    accepts: (shape) => call.shapes.fit(shape) !== undefined,
    flops: (shape) => call.flops({ ...shape, width: 0 }),
  };
}

function complex(real: Job, sizes: Shape[]): Job {
  return {
    ...real,
    sizes: { native: sizes, wasm: [] },
    flops: (shape) => 4 * real.flops(shape),
    complex: true,
  };
}

export const JOBS = {
  cholesky: choleskyJob,
  inverse: inverseJob,
  solve: solveJob,
  qr: qrJob,
  multiply: multiplyJob,
  strassen: strassenJob,
  eigvalsh: spectral(eigvalshCall, 2000),
  eigh: spectral(eighCall, 1000),
  svdvals: spectral(svdvalsCall, 1000),
  svd: spectral(svdCall, 1000),
  'complex-cholesky': complex(choleskyJob, squares(2000)),
  'complex-qr': complex(qrJob, [{ rows: 4000, cols: 500 }]),
};

export type JobName = keyof typeof JOBS;

export const isJob = (name: string): name is JobName => Object.hasOwn(JOBS, name);
