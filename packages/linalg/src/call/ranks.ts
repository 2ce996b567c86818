// Where a call meets MPI. Each rank stores some tiles of a large matrix, and all of a small one such as a
// right-hand side. A call without a cluster is a single rank, for which all of this does nothing.
import type { Graph } from '@tilewise/dag';
import type { Kernels } from '@tilewise/kernels';
import type { Cluster, RunOptions, RunResult } from '@tilewise/runtime';
import type { TileMatrix, View } from '@tilewise/tiles';
import { Tiles } from '../input/tiles.js';
import type { Memory } from './memory.js';

export interface Ranks {
  readonly rank: number;
  readonly size: number;
  /** Replaces the array by its sum over the ranks. */
  sum(data: Float64Array): void;
  /** Does local work, and fails on every rank if it fails on one. */
  agree<T>(work: () => T): T;
}

export const ALONE: Ranks = { rank: 0, size: 1, sum() {}, agree: (work) => work() };

export function totalOf(ranks: Ranks, own: number): number {
  if (ranks.size === 1) return own;
  const total = Float64Array.of(own);
  ranks.sum(total);
  return total[0];
}

/** The least of the ranks' numbers. */
export function leastOf(ranks: Ranks, own: number): number {
  const all = new Float64Array(ranks.size);
  all[ranks.rank] = own;
  ranks.sum(all);
  return Math.min(...all);
}

function asTileMatrix({ rows, cols, complex, rowStarts, colStarts, views }: Tiles): TileMatrix {
  return {
    rows,
    cols,
    complex,
    rowStarts: Int32Array.from(rowStarts),
    colStarts: Int32Array.from(colStarts),
    offsets: Float64Array.from(views, (view) => view?.offset ?? -1),
    data: views.find((view) => view)?.store.data ?? new Float64Array(new SharedArrayBuffer(0)),
  };
}

function eachOwned(own: Tiles, whole: Tiles, visit: (own: View, whole: View) => void): void {
  own.views.forEach((view, k) => view && visit(view, whole.views[k]!));
}

/** Ranks add up their copies to gather a matrix. Adding −0 changes no number, not even a zero's sign. */
function gather(cluster: Cluster, kernels: Kernels, memory: Memory, own: Tiles, whole: Tiles): void {
  const sum = memory.matrix(whole.rows, whole.cols, whole.complex);
  const data = sum.store.data
    .subarray(sum.offset, sum.offset + sum.plane + sum.cols * sum.colStride)
    .fill(-0);
  const summed = Tiles.over(sum, whole.rowStarts, whole.colStarts);
  eachOwned(own, summed, (from, to) => kernels.run('copy', [from, to]));
  cluster.sum(data);
  eachOwned(summed, whole, (from, to) => kernels.run('copy', [from, to]));
  memory.discard(sum);
}

/** Runs a graph across the ranks. A matrix that all of them hold is dealt out first, and gathered afterwards. */
export async function runAcross(
  cluster: Cluster,
  kernels: Kernels,
  memory: Memory,
  graph: Graph,
  matrices: Readonly<Record<string, Tiles>>,
  options: Omit<RunOptions, 'tiles'>,
): Promise<RunResult> {
  const tiles: Record<string, TileMatrix> = {};
  const dealt: [own: Tiles, whole: Tiles][] = [];
  for (const [name, given] of Object.entries(matrices)) {
    const own = given.replicated ? memory.tiles(given) : given;
    if (own !== given) {
      eachOwned(own, given, (to, from) => kernels.run('copy', [from, to]));
      dealt.push([own, given]);
    }
    tiles[name] = asTileMatrix(own);
  }
  const result = await cluster.run(graph, { ...options, tiles });
  for (const [own, whole] of dealt) {
    gather(cluster, kernels, memory, own, whole);
    memory.discard(own);
  }
  return result;
}
