import { TilewiseError, type View } from '@tilewise/tiles';
import type { Primitives } from './primitives/primitives.js';

/** What a task says beside its tiles. Each kernel reads the few that concern it. */
export interface KernelArgs {
  /** 1 unless given. */
  readonly alpha?: number;
  readonly beta?: number;
  readonly side?: 'left' | 'right';
  readonly triangle?: 'lower' | 'upper';
  readonly adjoint?: boolean;
  readonly adjointA?: boolean;
  readonly adjointB?: boolean;
  /** Whether a product replaces its target, rather than adding to it. */
  readonly overwrite?: boolean;
  /** Which steps of a pivoted QR to take, and the length at which a column counts as zero. */
  readonly from?: number;
  readonly count?: number;
  readonly tolerance?: number;
}

export interface Definition {
  /** How many tiles the kernel only reads. They come first. */
  inputs: number;
  outputs: number;
  /** Returns nothing or 0, or a positive number that says where the maths failed. */
  run(ops: Primitives, tiles: readonly View[], args: KernelArgs): number | void;
}

export function checkView(name: string, view: View): void {
  const { offset, rows, cols, rowStride, colStride, plane } = view;
  const sizes = rows | cols | rowStride | colStride;
  const whole =
    Number.isInteger(offset + plane) && Number.isInteger(view.index(rows, cols)) && rows % 1 === 0;
  const last = rows * cols === 0 ? -1 : view.index(rows - 1, cols - 1) + plane;
  if (!(whole && sizes >= 0 && offset >= 0 && plane >= 0 && last < view.store.data.length)) {
    throw new TilewiseError('SHAPE', `A ${rows} x ${cols} tile given to ${name} reaches outside its array.`);
  }
}

export function checkOperands(name: string, { inputs, outputs }: Definition, tiles: readonly View[]): void {
  if (tiles.length !== inputs + outputs) {
    throw new TilewiseError('SHAPE', `${name} takes ${inputs + outputs} tiles, not ${tiles.length}.`);
  }
  let complex = false;
  for (const tile of tiles) {
    checkView(name, tile);
    complex ||= tile.plane !== 0;
  }
  for (let k = inputs; k < tiles.length; k++) {
    if (tiles[k].rowStride !== 1)
      throw new TilewiseError('SHAPE', `${name} writes only to column-major tiles.`);
    if (complex && !tiles[k].plane)
      throw new TilewiseError('SHAPE', `${name} cannot put a complex result in a real tile.`);
  }
}

export function square(a: View): View {
  if (a.rows !== a.cols)
    throw new TilewiseError('SHAPE', `The tile must be square, not ${a.rows} x ${a.cols}.`);
  return a;
}
