/** The library calls that these suites time, each with a check that costs about one pass over the matrix. */
import { cholesky, inverse, multiply, qr, solve, type QrOptions, type Report } from '@tilewise/linalg';
import type { Flags } from '../../flags.js';
import { probeInverse, probeMultiply, probeQr, probeSolve } from '../../probes.js';
import { general, randomVector, type Matrix, type Shape } from '../../problem.js';

const RATIO_LIMIT = 30;

export type CallName = 'cholesky' | 'inverse' | 'solve' | 'qr' | 'multiply';

export interface Outcome {
  /** The test ratio of the result. */
  ratio(): number | Promise<number>;
  /** Copies a factor out of its tiles. */
  extract?(): Promise<Matrix>;
}

export const square = (n: number): Shape => ({ rows: n, cols: n });

export const label = ({ rows, cols }: Shape): string => (rows === cols ? `${rows}` : `${rows}x${cols}`);

export function orders({ sizes }: Flags, defaults: number[]): number[] {
  if (sizes?.some(({ rows, cols }) => rows !== cols)) throw new Error('Give this suite --sizes as N.');
  return sizes?.map(({ rows }) => rows) ?? defaults;
}

/** Symmetric and diagonally dominant. It is written in order, which matters at several gigabytes. */
function dominant(n: number): Matrix {
  const [v, data] = [randomVector(n, 1), new Float64Array(n * n)];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) data[i * n + j] = v[i > j ? i - j : j - i] * (v[i] * v[j]);
    data[i * n + i] += n;
  }
  return { rows: n, cols: n, data };
}

export function inputFor(name: CallName, shape: Shape): Matrix {
  return name === 'cholesky' || name === 'inverse' ? dominant(shape.rows) : general(shape);
}

/** Makes the call. Only `multiply` reads `b`. */
export async function perform(name: CallName, a: Matrix, options: QrOptions, b = a): Promise<Outcome> {
  if (name === 'cholesky') {
    const factor = await cholesky(a, options);
    const ratio = async (): Promise<number> => {
      const v = general({ rows: a.rows, cols: 1 });
      return probeSolve(a, v, await factor.solve(v));
    };
    return { ratio, extract: () => factor.lower() };
  }
  if (name === 'qr') {
    const factor = await qr(a, options);
    return { ratio: async () => probeQr(a, await factor.r()), extract: () => factor.r() };
  }
  if (name === 'inverse') {
    const x = await inverse(a, options);
    return { ratio: () => probeInverse(a, x) };
  }
  if (name === 'solve') {
    const v = general({ rows: a.rows, cols: 1 });
    const x = await solve(a, v, options);
    return { ratio: () => probeSolve(a, v, x) };
  }
  const c = await multiply(a, b, options);
  return { ratio: () => probeMultiply(a, b, c) };
}

/** Gives the test ratio, and throws if it is that of a wrong answer. */
export async function check(name: CallName, outcome: Outcome): Promise<number> {
  const ratio = await outcome.ratio();
  if (!(ratio < RATIO_LIMIT)) throw new Error(`${name} gave a wrong answer: test ratio ${ratio}.`);
  return ratio;
}

export interface Run {
  seconds: number;
  ratio: number;
  report: Report;
}

/** One timed call, checked afterwards. */
export async function timeCall(name: CallName, a: Matrix, options: QrOptions): Promise<Run> {
  let report!: Report;
  const start = performance.now();
  const outcome = await perform(name, a, { ...options, onReport: (given) => (report = given) });
  const seconds = (performance.now() - start) / 1000;
  return { seconds, report, ratio: await check(name, outcome) };
}
