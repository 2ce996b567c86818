// One contender of the suite `mpi`, alone or as one rank of several. Rank 0 prints what it measured.
import { cholesky, type MatrixSource } from '@tilewise/linalg';
import { connect } from '@tilewise/mpi';
import type { Measured } from './suites/system/mpi.js';
import { scalapack } from './peers/scalapack.js';
import { peakBytes } from './process-status.js';

const [kind, order, rounds] = process.argv.slice(2);
const n = Number(order);
const cluster = kind === 'alone' ? undefined : connect();

/** Entries min(i, j) from 1, times 4: the factor is all twos, so the determinant is known. */
const entry = (i: number, j: number): number => 4 * (1 + Math.min(i, j));

let buffer = new Float64Array(0);
const source: MatrixSource = {
  rows: n,
  cols: n,
  complex: false,
  read({ row, col, rows, cols }) {
    if (buffer.length < rows * cols) buffer = new Float64Array(rows * cols);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < cols; j++) buffer[i * cols + j] = entry(row + i, col + j);
    return { rows, cols, data: buffer.subarray(0, rows * cols) };
  },
};

function contender(): () => Promise<number> {
  if (kind === 'scalapack' && cluster) return scalapack(cluster, n, entry);
  const a = kind === 'blocks' ? source : source.read({ row: 0, col: 0, rows: n, cols: n });
  return async () => (await cholesky(a, { cluster, threads: cluster ? 1 : 2 })).logDeterminant;
}

const run = contender();
const seconds: number[] = [];
for (let round = 0; round < Number(rounds); round++) {
  // Collecting the last factor lets the next reuse its memory, as it would in a long run.
  globalThis.gc?.();
  await new Promise((resolve) => setTimeout(resolve, 20));
  cluster?.agree(() => undefined);
  const start = performance.now();
  const logDeterminant = await run();
  seconds.push((performance.now() - start) / 1000);
  if (!(Math.abs(logDeterminant / (n * Math.log(4)) - 1) < 1e-10))
    throw new Error(`${kind} gave a wrong determinant.`);
}
const peaks = new Float64Array(cluster?.size ?? 1);
peaks[cluster?.rank ?? 0] = peakBytes();
cluster?.sum(peaks);
if (!cluster?.rank) console.log(JSON.stringify({ seconds, peak: Math.max(...peaks) } satisfies Measured));
