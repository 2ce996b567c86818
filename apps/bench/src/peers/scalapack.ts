import type { Cluster } from '@tilewise/mpi';
import koffi from 'koffi';

const BLOCK = 256;

/** A call that copies this rank's share of the matrix, runs pdpotrf, and gives the log-determinant. */
export function scalapack(
  cluster: Cluster,
  n: number,
  entry: (i: number, j: number) => number,
): () => Promise<number> {
  const library = koffi.load('libscalapack-openmpi.so.2.2');
  const ints = (...values: number[]): Int32Array => Int32Array.from(values);
  const [down, across] = cluster.grid;
  const context = ints(0);
  library.func('void Cblacs_get(int, int, int *)')(-1, 0, context);
  library.func('void Cblacs_gridinit(int *, const char *, int, int)')(context, 'Row', down, across);
  const share = (place: number, count: number): number[] =>
    Array.from({ length: n }, (_, k) => k).filter((k) => Math.floor(k / BLOCK) % count === place);
  const [rows, cols] = [share(Math.floor(cluster.rank / across), down), share(cluster.rank % across, across)];
  const input = new Float64Array(rows.length * cols.length);
  cols.forEach((j, c) => rows.forEach((i, r) => (input[r + c * rows.length] = entry(i, j))));
  const diagonal = cols.flatMap((j, c) => (rows.includes(j) ? [rows.indexOf(j) + c * rows.length] : []));
  const copy = new Float64Array(input.length);
  const descriptor = ints(1, context[0], n, n, BLOCK, BLOCK, 0, 0, Math.max(1, rows.length));
  const pdpotrf = library.func(
    'void pdpotrf_(const char *, int *, double *, int *, int *, int *, int *, size_t)',
  );
  return async () => {
    copy.set(input);
    pdpotrf('L', ints(n), copy, ints(1), ints(1), descriptor, ints(0), 1);
    const sum = Float64Array.of(diagonal.reduce((total, at) => total + 2 * Math.log(copy[at]), 0));
    cluster.sum(sum);
    return sum[0];
  };
}
