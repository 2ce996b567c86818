// A thread can learn of a shared buffer only by a message. So all but the largest leases are cut from one buffer,
// which threads that are standing by already hold. Its pages take no memory until they are first used.
import { loadKernels } from '@tilewise/kernels';
import { allocate, availableMemory } from '@tilewise/tiles';
import { IdleTimer } from './idle.js';
import { singleton } from './singleton.js';

/** In doubles. A call on larger arrays is long enough that a message adds little. */
const [HEAP_LENGTH, LONGEST_PIECE] = [2 ** 24, 2 ** 22];

/** A cache line of doubles. */
const LINE = 8;

export interface Heap {
  data: Float64Array;
  buffer: ArrayBufferLike;
  /** The start and end of each free range, in rising order. */
  free: number[];
  pieces: number;
}

const state: { heap?: Heap | null; idle: IdleTimer } = singleton('heap', () => ({
  idle: new IdleTimer(() => {
    if (!state.heap?.pieces) state.heap = undefined;
  }),
}));

/** Gives null where there is no shared memory, or too little to set so much aside. */
function createHeap(): Heap | null {
  if (typeof SharedArrayBuffer === 'undefined' || availableMemory() < 4 * 8 * HEAP_LENGTH) return null;
  try {
    const data = allocate(HEAP_LENGTH, 'Memory for threads', true);
    return { data, buffer: data.buffer, free: [loadKernels().prepare(data), HEAP_LENGTH], pieces: 0 };
  } catch {
    // Each lease then asks for its own memory, and says so if that fails too.
    return null;
  }
}

export function sharedHeap(): Heap | null {
  state.idle.touch();
  return state.heap === undefined ? (state.heap = createHeap()) : state.heap;
}

/** The first free range that fits, which is also the likeliest to be in cache. */
export function takeFromHeap(length: number): Float64Array | undefined {
  const heap = length <= LONGEST_PIECE && sharedHeap();
  if (!heap) return undefined;
  const { free, buffer } = heap;
  const size = LINE * Math.max(1, Math.ceil(length / LINE));
  for (let k = 0; k < free.length; k += 2) {
    const start = free[k];
    if (free[k + 1] - start < size) continue;
    if ((free[k] += size) === free[k + 1]) free.splice(k, 2);
    heap.pieces++;
    return new Float64Array(buffer, 8 * start, size);
  }
  return undefined;
}

/** Returns false if the piece is not the heap's. */
export function giveBackToHeap(piece: Float64Array): boolean {
  const { heap } = state;
  if (piece.buffer !== heap?.buffer) return false;
  const { free } = heap;
  const start = piece.byteOffset / 8;
  let k = 0;
  while (k < free.length && free[k] < start) k += 2;
  free.splice(k, 0, start, start + piece.length);
  if (free[k + 1] === free[k + 2]) free.splice(k + 1, 2);
  if (k > 0 && free[k - 1] === free[k]) free.splice(k - 1, 2);
  heap.pieces--;
  state.idle.touch();
  return true;
}
