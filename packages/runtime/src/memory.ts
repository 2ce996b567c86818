// Shared memory is freed only when every thread that saw it has collected its garbage, and it does not count
// towards any thread's decision to collect. So it is reused, and what is dropped is made to count.
import { loadKernels } from '@tilewise/kernels';
import { allocate, availableMemory } from '@tilewise/tiles';
import { giveBackToHeap, takeFromHeap } from './heap.js';
import { whenIdle } from './host.js';
import { IdleTimer } from './idle.js';
import { singleton } from './singleton.js';

/** Memory for tiles, aligned to a cache line. It is not zeroed. */
export interface Lease {
  readonly data: Float64Array;
  /** Gives the memory back for reuse. */
  release(): void;
  /** Gives it back once `owner` has been collected. */
  releaseWith(owner: object): void;
}

const MOST_SLABS = 32;
const EAGER_OWNERS = 12;

interface Slabs {
  /** The least recently used first. */
  free: Float64Array[];
  dropped: number;
  /** How many leases have gone to owners. */
  kept: number;
  idle: IdleTimer;
  owners: FinalizationRegistry<Float64Array>;
  ballast: WeakMap<object, unknown[]>;
}

const slabs: Slabs = singleton<Slabs>('memory', () => ({
  free: [],
  dropped: 0,
  kept: 0,
  idle: new IdleTimer(() => {
    while (slabs.free.length > 0) dropOldest();
  }),
  owners: new FinalizationRegistry(giveBack),
  ballast: new WeakMap(),
}));

/** Below this size, allocators reuse memory and have to clear it. */
const LEAST_BALLAST = 2 ** 25 + 2 ** 20;
let owed = 0;

/** A large array that is never touched takes no memory, but the collector counts it. */
function ballast(bytes: number): ArrayBuffer | undefined {
  owed += bytes;
  if (owed < LEAST_BALLAST) return undefined;
  try {
    return new ArrayBuffer(Math.min(owed, 2 ** 27));
  } catch {
    return undefined;
  } finally {
    owed = 0;
  }
}

export function promptCollection(bytes: number): void {
  if (bytes > 0) ballast(bytes);
}

export const droppedBytes = (): number => slabs.dropped;

function dropOldest(): number {
  const bytes = slabs.free.shift()?.byteLength ?? 0;
  slabs.dropped += bytes;
  promptCollection(bytes);
  return bytes;
}

function giveBack(slab: Float64Array): void {
  if (giveBackToHeap(slab)) return;
  slabs.free.push(slab);
  if (slabs.free.length > MOST_SLABS) dropOldest();
  slabs.idle.touch();
}

function aligned(length: number, what: string, shared: boolean): Float64Array {
  // Small arrays are quicker to compute on than to align.
  if (length < 4096) return allocate(length, what, shared);
  const whole = allocate(length + 8, what, shared);
  const skip = loadKernels().prepare(whole);
  return whole.subarray(skip, skip + length);
}

function sharedSlab(length: number, what: string): Float64Array {
  let best = -1;
  slabs.free.forEach((slab, k) => {
    const fits = slab.length >= length && slab.length <= 1.5 * length + 4096;
    if (fits && (best < 0 || slab.length <= slabs.free[best].length)) best = k;
  });
  if (best >= 0) return slabs.free.splice(best, 1)[0];
  // Slabs that do not fit may not pile up: the free ones total at most twice the new one, or 256 MB.
  const most = Math.min(Math.max(16 * length, 2 ** 28), length > 2 ** 21 ? availableMemory() / 2 : Infinity);
  let held = slabs.free.reduce((sum, slab) => sum + slab.byteLength, 0);
  while (held > most) held -= dropOldest();
  return aligned(length, what, true);
}

/** `length` doubles, shared with the pool's threads if `shared`. `what` names them if they do not fit. */
export function lease(length: number, what: string, shared: boolean): Lease {
  if (!shared) return { data: aligned(length, what, false), release() {}, releaseWith() {} };
  const slab = takeFromHeap(length) ?? sharedSlab(length, what);
  let held = true;
  return {
    data: slab.length === length ? slab : slab.subarray(0, length),
    release() {
      if (held) giveBack(slab);
      held = false;
    },
    releaseWith(owner) {
      if (!held) return;
      held = false;
      slabs.owners.register(owner, slab);
      // Fresh pages cost more than an early collection, so the first owners weigh more than they hold. Each gains
      // its weight a moment later, so that the collection does not fall within the call.
      whenIdle(0, () =>
        slabs.ballast.set(owner, [
          ...(slabs.ballast.get(owner) ?? []),
          ballast((slabs.kept++ < EAGER_OWNERS ? 3 : 1) * slab.byteLength),
        ]),
      );
    },
  };
}
