import { TilewiseError, View, type Store } from '@tilewise/tiles';
import type { Primitives } from './primitives/primitives.js';

/** What a task says beside its tiles. Each kernel reads the few that concern it. */
export interface KernelArgs {
  /** 1 unless given. */
  readonly alpha?: number;
  readonly beta?: number;
  readonly side?: 'left' | 'right';
  readonly triangle?: 'lower' | 'upper';
  /** Whether a triangle, or the source of a transfer, may be larger than needed. Its leading part is then used. */
  readonly leading?: boolean;
  /** Whether Q is applied to a target that is zero below its diagonal, as when it is formed. That saves work. */
  readonly triangular?: boolean;
  /** Whether a triangle has ones on its diagonal, whatever is stored there. */
  readonly unit?: boolean;
  readonly adjoint?: boolean;
  readonly adjointA?: boolean;
  readonly adjointB?: boolean;
  /** Whether a product replaces its target, rather than adding to it. */
  readonly overwrite?: boolean;
  /** Which steps to take or the most to take, and the length at which a column counts as zero. */
  readonly from?: number;
  readonly count?: number;
  readonly tolerance?: number;
  /** A kernel that is given a part of its work takes one in so many tiles or terms. */
  readonly step?: number;
  /** The number of diagonals beside the main one in a band, and where a kernel starts in its tiles. */
  readonly width?: number;
  readonly row?: number;
  readonly col?: number;
  /** The first wave of a chase to take and how many, and whether all its reflectors are stored. */
  readonly wave?: number;
  readonly waves?: number;
  readonly keep?: boolean;
  /** Whether a `swap` leaves the exchanges within its top tile to another. */
  readonly partial?: boolean;
  /** Whether rotations subtract X·Xᴴ, rather than add it. */
  readonly downdate?: boolean;
}

export interface Definition {
  /** How many tiles the kernel only reads. They come first. */
  inputs: number;
  outputs: number;
  /** Whether any tile may be row-major or `View.APART`. Otherwise outputs are column-major. */
  strided: boolean;
  /** How many of the first tiles may be `View.APART` though the kernel is not strided. */
  apart: number;
  /** Whether the last output is real even beside complex tiles, as sums of sizes and pivots are. */
  endsReal: boolean;
  /** Whether WebAssembly does without copies of the tiles, because the kernel makes one pass over them. */
  inPlace: boolean;
  /** Whether the work is like that of a product, rather than in proportion to the entries. */
  cubic: boolean;
  /** The most work, as `workOf` counts it, that plain loops do sooner than native code. */
  tiny: number;
  /** The blocks of its tiles that the kernel works on. It gets those alone, and only they are copied or weighed. */
  narrow?(tiles: readonly View[], args: KernelArgs): View[];
  /** Takes the tiles one by one. Returns nothing or 0, or a positive number that says where the maths failed. */
  run?(ops: Primitives, args: KernelArgs, ...tiles: View[]): number | void;
  /** In place of `run`, for a kernel that takes any number of further outputs. */
  runAll?(ops: Primitives, tiles: readonly View[], args: KernelArgs): void;
}

/** The entries of the largest tile, and for a cubic kernel times the shortest side: m·n·k for a real product. */
export function workOf({ cubic }: Definition, tiles: readonly View[]): number {
  let entries = 1;
  let side = Infinity;
  let complex = false;
  for (let k = 0; k < tiles.length; k++) {
    const rows = tiles[k].rows || 1;
    const cols = tiles[k].cols || 1;
    if (rows * cols > entries) entries = rows * cols;
    side = Math.min(side, rows, cols);
    if (tiles[k].plane) complex = true;
  }
  return cubic ? entries * side * (complex ? 4 : 1) : entries;
}

/** The length of a lent array is known only to the native code, which checks every view again. */
const reaches = (store: Store | undefined, last: number): boolean =>
  store !== undefined && (store.loan ? true : last < store.data.length);

export function checkView(name: string, view: View): void {
  const { store, offset, rows, cols, rowStride, colStride } = view;
  const apart = view.plane === View.APART;
  const plane = apart ? 0 : view.plane;
  const sizes = rows | cols | rowStride | colStride;
  const whole =
    Number.isInteger(offset + plane) && Number.isInteger(view.index(rows, cols)) && rows % 1 === 0;
  const last = rows * cols === 0 ? -1 : view.index(rows - 1, cols - 1) + plane;
  const inside = reaches(store, last) && (!apart || reaches(store.imag, last));
  const banded = Number.isInteger(view.firstDiagonal) && Number.isInteger(view.lastDiagonal);
  if (!(whole && banded && sizes >= 0 && offset >= 0 && plane >= 0 && inside)) {
    throw new TilewiseError('SHAPE', `A ${rows} x ${cols} tile given to ${name} reaches outside its array.`);
  }
}

export const isLent = ({ store, plane }: View): boolean =>
  !!store.loan || (plane === View.APART && !!store.imag?.loan);

/** Throws unless the kernel can take these tiles. Returns whether any is lent. */
export function checkOperands(name: string, definition: Definition, tiles: readonly View[]): boolean {
  const { inputs, outputs, strided, apart, endsReal } = definition;
  if (definition.runAll ? tiles.length < inputs + outputs : tiles.length !== inputs + outputs) {
    throw new TilewiseError('SHAPE', `${name} takes ${inputs + outputs} tiles, not ${tiles.length}.`);
  }
  let complex = false;
  let lent = false;
  for (let k = 0; k < tiles.length; k++) {
    const tile = tiles[k];
    checkView(name, tile);
    complex ||= tile.plane !== 0;
    lent ||= isLent(tile);
    if (strided) continue;
    if (tile.plane === View.APART && k >= apart)
      throw new TilewiseError('SHAPE', `${name} needs both parts of a complex tile in one array.`);
  }
  for (let k = inputs; k < tiles.length; k++) {
    if (tiles[k].rowStride !== 1 && !(strided && tiles[k].colStride === 1)) {
      const layouts = strided ? 'row-major or column-major' : 'column-major';
      throw new TilewiseError('SHAPE', `${name} writes only to ${layouts} tiles.`);
    }
    if (complex && !tiles[k].plane && !(endsReal && k === tiles.length - 1))
      throw new TilewiseError('SHAPE', `${name} cannot put a complex result in a real tile.`);
  }
  return lent;
}

export function square(a: View): View {
  if (a.rows !== a.cols)
    throw new TilewiseError('SHAPE', `The tile must be square, not ${a.rows} x ${a.cols}.`);
  return a;
}

/** An argument that is a place or a count. */
export function upTo(most: number, name: string, value = 0): number {
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new TilewiseError('OPTION', `${name} must be a whole number from 0 to ${most}, not ${value}.`);
}
