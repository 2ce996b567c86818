/** Checks that a path means the same file on every rank. On a node's own disk it does not. */
import { createHash, randomInt } from 'node:crypto';
import { existsSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { BlockReader, FileMatrix } from '@tilewise/io';
import type { Options } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import type { Input } from './files.js';

export type Cluster = NonNullable<Options['cluster']>;

/** No rank reads the whole of a large input, so only this many entries are compared. */
const SAMPLES = 64;

/** Rank 0's value, on every rank. */
function fromLeader(cluster: Cluster, value: number): number {
  const shared = Float64Array.of(cluster.rank === 0 ? value : 0);
  cluster.sum(shared);
  return shared[0];
}

/** A random number, the same on every rank. */
export const sharedToken = (cluster: Cluster): number => fromLeader(cluster, randomInt(2 ** 47));

/** Rank 0 makes a file in the folder of `path`, and the others look for it. */
export function checkSharedFolder(cluster: Cluster, path: string): void {
  const name = `.tilewise-${sharedToken(cluster).toString(16)}.tmp`;
  const marker = join(dirname(existsSync(path) ? realpathSync(path) : path), name);
  try {
    cluster.agree(() => cluster.rank === 0 && writeFileSync(marker, ''));
    cluster.agree(() => {
      if (existsSync(marker)) return;
      throw new TilewiseError(
        'OPTION',
        `${path}: cannot write: its folder is not shared: rank ${cluster.rank} does not see a file that rank 0 made there. Name a folder that all nodes share.`,
      );
    });
  } finally {
    if (cluster.rank === 0) rmSync(marker, { force: true });
  }
}

/** A hash of the shape, and of entries from corner to corner. */
function fingerprint(matrix: FileMatrix & Partial<BlockReader>): number {
  const { rows, cols } = matrix;
  const hash = createHash('sha256').update(`${rows} ${cols}`);
  for (let k = 0; k < SAMPLES && rows * cols > 0; k++) {
    const [row, col] = [rows, cols].map((side) => Math.floor((k * side) / SAMPLES));
    const block = matrix.read?.({ row, col, rows: 1, cols: 1 });
    const { data, imag } = block ?? matrix;
    const at = block ? 0 : matrix.order === 'column' ? col * rows + row : row * cols + col;
    hash.update(` ${data[at]} ${imag?.[at]}`);
  }
  return hash.digest().readUIntBE(0, 6);
}

export function checkSameInput(cluster: Cluster, { name, matrix }: Input): void {
  const own = fingerprint(matrix);
  const leaders = fromLeader(cluster, own);
  cluster.agree(() => {
    if (own === leaders) return;
    throw new TilewiseError(
      'OPTION',
      `${name}: rank ${cluster.rank} reads another matrix than rank 0 does. Name a file that all nodes share.`,
    );
  });
}
