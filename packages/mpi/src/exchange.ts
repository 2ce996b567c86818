// Carries out one graph's transfers. A whole tile goes straight from its place to its place, and a triangle is packed.
import type { Part } from '@tilewise/dag';
import type { External } from '@tilewise/runtime';
import { tileAt, type TileMatrix, type View } from '@tilewise/tiles';
import type { Mpi } from './library.js';
import { SYNCHRONIZE, type LocalGraph, type Transfer } from './local-graph.js';

/** The stretches of a tile's array that hold one of its triangles. */
function stretches(tile: View, part: Part): Float64Array[] {
  return (tile.plane ? [0, tile.plane] : [0]).flatMap((shift) =>
    Array.from({ length: tile.cols }, (_, j) => {
      const [start, split] = [tile.index(0, j) + shift, Math.min(tile.rows, j + 1)];
      return part === 'upper'
        ? tile.store.data.subarray(start, start + split)
        : tile.store.data.subarray(start + split, start + tile.rows);
    }),
  );
}

function copyPacked(pieces: Float64Array[], packed: Float64Array, outward: boolean): void {
  let at = 0;
  for (const piece of pieces) {
    if (outward) packed.set(piece, at);
    else piece.set(packed.subarray(at, at + piece.length));
    at += piece.length;
  }
}

/** JavaScript's engine may keep a tiny array among its objects, and move it while MPI is using it. */
const pinned = (length: number): Float64Array => new Float64Array(new ArrayBuffer(8 * length + 8), 0, length);

export class Exchange implements External {
  readonly kernels = ['send', 'receive', SYNCHRONIZE];
  /** What this rank has sent. */
  messages = 0;
  bytes = 0;
  private readonly unpack = new Map<number, () => void>();
  /** Transfers that are ready, by the earlier one with the same tag that is not. */
  private readonly held = new Map<number, number>();

  constructor(
    private readonly mpi: Mpi,
    private readonly waiting: LocalGraph['external'],
    private readonly tiles: Readonly<Record<string, TileMatrix>>,
  ) {}

  start(task: number): void {
    const work = this.waiting.get(task)!;
    // MPI pairs the sends and receives of one tag in the order in which they start.
    if (work !== SYNCHRONIZE && work.after !== undefined && this.waiting.has(work.after)) {
      this.held.set(work.after, task);
      return;
    }
    this.waiting.delete(task);
    if (work === SYNCHRONIZE) this.mpi.postBarrier(task);
    else this.transfer(task, work);
    const next = this.held.get(task);
    if (next !== undefined) this.start(next);
  }

  private transfer(task: number, { direction, peer, tag, part, place }: Transfer): void {
    const tile = tileAt(this.tiles[place.grid], place.row, place.col);
    let data = tile.store.data.subarray(tile.offset, tile.offset + tile.plane + tile.cols * tile.colStride);
    if (part !== 'whole') {
      const pieces = stretches(tile, part);
      const packed = (data = pinned(pieces.reduce((sum, { length }) => sum + length, 0)));
      if (direction === 'send') copyPacked(pieces, packed, true);
      else this.unpack.set(task, () => copyPacked(pieces, packed, false));
    }
    this.mpi.post(direction, data, peer, tag, task);
    if (direction === 'receive') return;
    this.messages++;
    this.bytes += data.byteLength;
  }

  poll(): number[] {
    const ended = this.mpi.finished();
    for (const task of ended) {
      this.unpack.get(task)?.();
      this.unpack.delete(task);
    }
    return ended;
  }

  /** After a failure: makes the remaining transfers and barriers, whatever the tiles hold, so that the others finish. */
  drain(): void {
    for (const task of this.waiting.keys()) this.start(task);
    const nap = new Int32Array(new SharedArrayBuffer(4));
    while (this.mpi.pending() > 0) if (this.poll().length === 0) Atomics.wait(nap, 0, 0, 0.1);
  }
}
