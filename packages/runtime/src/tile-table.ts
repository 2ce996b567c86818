// A graph's tiles as a table of numbers, from which another thread makes the same views.
import type { Kernels } from '@tilewise/kernels';
import { TilewiseError, View, type Store } from '@tilewise/tiles';
import type { TileLookup } from './workload.js';

/** The array and offset of the real parts; the shape, strides and band; the imaginary parts; and the first row. */
export const TILE_FIELDS = 12;

const NOT_STORED = 0;

/** The ordinary arrays that other threads may use until `reclaim`. */
export class Loans {
  private readonly ids = new Map<Float64Array, number>();

  /** Only native code can use a lent array, and so a user's own kernels cannot. */
  readonly possible: boolean;

  constructor(
    private readonly kernels: Kernels,
    hasOwnKernels: boolean,
  ) {
    this.possible = kernels.lend !== undefined && !hasOwnKernels;
  }

  lend(array: Float64Array): number {
    const id = this.ids.get(array) ?? (this.possible && this.kernels.lend?.(array));
    if (!id)
      throw new TilewiseError('OPTION', 'Threads cannot see some tiles: they are not in shared memory.');
    this.ids.set(array, id);
    return id;
  }

  reclaim(): void {
    for (const id of this.ids.values()) this.kernels.reclaim?.(id);
    this.ids.clear();
  }
}

/**
 * Fills the table, and returns the shared arrays that it refers to. An array is given by its place among those,
 * from 1, or by minus its loan. Whatever lies within `heap` counts as part of that, the first. Threads that
 * hold the heap cannot be sent another array, so they borrow it if they can.
 */
export function encodeTiles(
  tiles: TileLookup,
  table: Float64Array,
  loans: Loans,
  heap?: Float64Array,
): Float64Array[] {
  const arrays = heap ? [heap] : [];
  const isInHeap = ({ data }: Store): boolean => data.buffer === heap?.buffer;
  function idOf(store: Store): number {
    const { data } = store;
    if (isInHeap(store)) return 1;
    if (heap ? loans.possible : !(data.buffer instanceof SharedArrayBuffer)) return -loans.lend(data);
    return arrays.indexOf(data) + 1 || arrays.push(data);
  }
  let last: Store | undefined;
  let [id, shift, imagId] = [0, 0, 0];
  for (let tile = 0, at = 0; tile < tiles.tileCount; tile++, at += TILE_FIELDS) {
    const view = tiles.view(tile);
    table[at] = NOT_STORED;
    if (!view) continue;
    if (view.store !== last) {
      last = view.store;
      id = idOf(last);
      shift = isInHeap(last) ? last.data.byteOffset / 8 : 0;
      imagId = last.imag ? idOf(last.imag) : 0;
    }
    table[at] = id;
    table[at + 1] = view.offset + shift;
    table[at + 2] = view.rows;
    table[at + 3] = view.cols;
    table[at + 4] = view.rowStride;
    table[at + 5] = view.colStride;
    table[at + 6] = view.firstDiagonal;
    table[at + 7] = view.lastDiagonal;
    table[at + 8] = view.plane;
    table[at + 9] = imagId;
    table[at + 10] = view.conjugated ? 1 : 0;
    table[at + 11] = tiles.firstRow(tile);
  }
  return arrays;
}

const EMPTY = new Float64Array(0);

export function decodeTiles(table: Float64Array, arrays: readonly Float64Array[]): TileLookup {
  const storeOf = (id: number): Store => (id > 0 ? { data: arrays[id - 1] } : { data: EMPTY, loan: -id | 0 });
  return {
    tileCount: table.length / TILE_FIELDS,
    view(tile) {
      const at = TILE_FIELDS * tile;
      if (table[at] === NOT_STORED) return undefined;
      const store = storeOf(table[at]);
      if (table[at + 9] !== 0) store.imag = storeOf(table[at + 9]);
      const view = new View(
        store,
        table[at + 1],
        table[at + 2],
        table[at + 3],
        table[at + 4],
        table[at + 5],
        table[at + 8],
      );
      view.firstDiagonal = table[at + 6] | 0;
      view.lastDiagonal = table[at + 7] | 0;
      view.conjugated = table[at + 10] === 1;
      return view;
    },
    firstRow: (tile) => table[TILE_FIELDS * tile + 11],
  };
}
