// The memory of one call. Its contents start as whatever was there before.
import { lease, type Lease } from '@tilewise/runtime';
import { LONGEST_PIECE, piece, columnStride, View, type Store } from '@tilewise/tiles';
import { Tiles } from '../input/tiles.js';

/** In doubles. A call cuts its small matrices from one array, which the next call reuses. */
const ARENA = 2 ** 20;

/** Doubles in a cache line. */
const LINE = 8;

/** The arena, while no call has it. */
let idleArena: Float64Array | undefined;
/** Where it lies, once it has been made. Asking the array takes longer than a tiny kernel does. */
let arenaBuffer: ArrayBufferLike;
let arenaOffset = -1;

export interface TileShape {
  rowStarts: readonly number[];
  colStarts: readonly number[];
  complex: boolean;
  /** Which tiles to store. All unless given. */
  keep?: (i: number, j: number) => boolean;
  /** Whether they outlive the call, for as long as anything refers to them. */
  lasting?: boolean;
  /** Whether every rank stores them all. */
  everywhere?: boolean;
}

const isShared = ({ data }: Store): boolean => !(data.buffer instanceof ArrayBuffer);

export class Memory {
  /** Whether threads must be able to see what is taken from now on. */
  shared = false;
  private arena: Float64Array | undefined = undefined;
  private arenaStore: Store | undefined = undefined;
  private used = 0;
  private leases: Map<Store, { held: Lease; lasting: boolean }> | undefined = undefined;

  /** `owns` says which tiles live on this rank, if not all do. With `lends`, threads can borrow any array. */
  constructor(
    private readonly owns: ((i: number, j: number) => boolean) | undefined,
    readonly lends: boolean,
  ) {}

  /** A column-major matrix that every rank holds. */
  matrix(rows: number, cols: number, complex: boolean, lasting = false): View {
    const stride = cols === 1 ? rows : columnStride(rows);
    const plane = complex ? Math.max(1, stride * cols) : 0;
    const { store, offset } = this.take(stride * cols + plane, rows, cols, lasting);
    return new View(store, offset, rows, cols, 1, stride, plane);
  }

  /** Zeros, for the calling thread alone. */
  numbers(length: number): Float64Array {
    // So short an array lives among the engine's objects, which is quicker still.
    if (length <= LINE || !this.arenaFits(length)) return new Float64Array(length);
    const start = this.used;
    this.used += LINE * Math.ceil(length / LINE);
    return new Float64Array(arenaBuffer, arenaOffset + 8 * start, length).fill(0);
  }

  /** Tiles that are each contiguous, of which each rank stores its own. */
  tiles({ rowStarts, colStarts, complex, keep, lasting = false, everywhere }: TileShape): Tiles {
    const owns = everywhere ? undefined : this.owns;
    const views: (View | undefined)[] = [];
    let length = 0;
    for (let j = 0; j < colStarts.length - 1; j++) {
      for (let i = 0; i < rowStarts.length - 1; i++) {
        if ((keep && !keep(i, j)) || (owns && !owns(i, j))) {
          views.push(undefined);
          continue;
        }
        const rows = rowStarts[i + 1] - rowStarts[i];
        const cols = colStarts[j + 1] - colStarts[j];
        const stride = columnStride(rows);
        if (stride % LINE === 0) length = LINE * Math.ceil(length / LINE);
        views.push(new View(NOWHERE, length, rows, cols, 1, stride, complex ? stride * cols : 0));
        length += (complex ? 2 : 1) * stride * cols;
      }
    }
    const tiles = new Tiles(rowStarts, colStarts, views, complex, !owns);
    const { store, offset } = this.take(length, tiles.rows, tiles.cols, lasting);
    for (const view of views) {
      if (!view) continue;
      view.store = store;
      view.offset += offset;
    }
    return tiles;
  }

  /** Moves the tiles to where threads can see them, if they are not there. They may be an earlier call's. */
  share({ views }: Tiles): void {
    const store = views.find((view) => view)?.store;
    if (!store || isShared(store)) return;
    this.shared = true;
    const data = store === this.arenaStore ? store.data.subarray(0, this.used) : store.data;
    const held = lease(data.length, 'A copy for the threads', true);
    held.data.set(data);
    store.data = held.data;
    const own = this.leases?.get(store);
    if (own) own.held = held;
    else if (store === this.arenaStore) (this.leases ??= new Map()).set(store, { held, lasting: false });
    else held.releaseWith(store);
  }

  /** Gives memory back before the call ends. */
  discard(what: Tiles | View): void {
    if (!this.leases) return;
    const store = what instanceof Tiles ? what.views.find((view) => view)?.store : what.store;
    if (store) this.release(store);
  }

  /** Gives back all that the call has taken, but for these matrices. */
  discardAllBut(...kept: (View | undefined)[]): void {
    for (const store of this.leases?.keys() ?? [])
      if (!kept.some((view) => view?.store === store)) this.release(store);
  }

  /** What is lasting stays only if the call succeeded. */
  close(succeeded: boolean): void {
    idleArena = this.arena ?? idleArena;
    this.leases?.forEach(({ held, lasting }, store) =>
      lasting && succeeded ? held.releaseWith(store) : held.release(),
    );
  }

  private release(store: Store): void {
    if (store === this.arenaStore) return;
    this.leases?.get(store)?.held.release();
    this.leases?.delete(store);
  }

  private arenaFits(length: number): boolean {
    if (this.used + length > ARENA) return false;
    if (this.arena) return true;
    if (arenaOffset < 0) {
      idleArena = lease(ARENA, 'Room for small matrices', false).data;
      ({ buffer: arenaBuffer, byteOffset: arenaOffset } = idleArena);
    }
    this.arena = idleArena;
    idleArena = undefined;
    return this.arena !== undefined;
  }

  private take(length: number, rows: number, cols: number, lasting: boolean): View {
    // Shared memory is reused, which spares a large matrix fresh pages. But a factor's comes back only after a full
    // collection, and that takes longer than a brief call.
    const shared = this.shared && !(this.lends && length <= (lasting ? ARENA : ARENA - this.used));
    if (!shared && !lasting && this.arenaFits(length)) {
      const start = this.used;
      this.used += LINE * Math.ceil(length / LINE);
      return new View((this.arenaStore ??= { data: this.arena! }), start, length, 1, 1, length);
    }
    if (!shared && length <= LONGEST_PIECE) return piece(length, 'A small matrix');
    const held = lease(length, `A tiled ${rows} x ${cols} matrix`, shared);
    const store = { data: held.data };
    (this.leases ??= new Map()).set(store, { held, lasting });
    return new View(store, 0, length, 1, 1, length);
  }
}

const NOWHERE: Store = { data: new Float64Array(0) };
