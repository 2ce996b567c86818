// A chase in WebAssembly. Only what its waves reach is copied in and out: a run of columns of the band, which is one
// range of its array, and a piece of each sweep's reflectors.
import type { View } from '@tilewise/tiles';
import { sweepStart } from '../chase/sweeps.js';
import type { Chase, Sweeps } from '../primitives/primitives.js';
import type { Scratch } from '../primitives/scratch.js';

/** As in assembly/unchase.ts. */
const [BUNDLE, DIAMOND, STRIP] = [4, 16, 4];

/** See assembly/chase.ts and assembly/unchase.ts. Places and distances are in bytes. */
export interface ChaseExports {
  startChase(band: number, stride: number, plane: number, n: number, width: number, room: number): void;
  chaseStep(s: number, t: number, right: number, left: number, plane: number, keep: boolean): void;
  copyStrips(
    x: number,
    stride: number,
    plane: number,
    n: number,
    cols: number,
    strips: number,
    back: boolean,
  ): void;
  unchaseStrips(
    strips: number,
    count: number,
    n: number,
    stored: number,
    plane: number,
    width: number,
    from: number,
    end: number,
    room: number,
  ): void;
}

/** Copies `length` entries from `start` in the array of `own`, to the start of a column of `twin`, or `back`. */
function copyRun(own: View, start: number, length: number, twin: View, col: number, back: boolean): void {
  for (let part = 0; part < (own.plane ? 2 : 1); part++) {
    const outside = start + part * own.plane;
    const inside = twin.index(0, col) + part * twin.plane;
    if (back) own.store.data.set(twin.store.data.subarray(inside, inside + length), outside);
    else twin.store.data.set(own.store.data.subarray(outside, outside + length), inside);
  }
}

/** The first index of the band's array that the waves reach, and how many from there. */
function reachOf({ band, left, sweeps: { width, from, end }, firstWave, endWave }: Chase): [number, number] {
  const n = band.rows;
  const count = end - from;
  const first = firstWave < count ? from : end + (firstWave - count + 1) * width;
  const last = Math.min(n - 1, from + (left ? endWave + 1 : endWave) * width);
  const start = band.index(Math.max(0, left ? first - 2 * width + 1 : first), first);
  return [start, band.index(Math.min(n - 1, last + (left ? width : 2 * width) - 1), last) + 1 - start];
}

export function chase({ startChase, chaseStep }: ChaseExports, scratch: Scratch, what: Chase): void {
  const { band, right, left, keep, firstWave, endWave } = what;
  const { width, from, end } = what.sweeps;
  const n = band.rows;
  const complex = band.plane !== 0;
  const count = end - from;
  const [start, length] = reachOf(what);
  const piece = keep ? Math.min(n, (endWave - firstWave + 1) * width) : width;
  const stretch = scratch.matrix(length, 1, complex);
  const slots = scratch.matrix(piece, left ? 2 * count : count, complex);
  const room = scratch.take(8 * width);
  const firstStep = (j: number): number => Math.max(0, firstWave - j);

  function copyAll(back: boolean): void {
    copyRun(band, start, length, stretch, 0, back);
    for (let j = 0; j < Math.min(count, endWave); j++) {
      const skipped = firstStep(j) * width;
      const at = keep ? sweepStart(n, from, from + j) + skipped : j * width;
      const entries = Math.min(piece, n - 1 - from - j - skipped);
      if (entries <= 0) continue;
      copyRun(right, right.offset + at, entries, slots, j, back);
      if (left && keep) copyRun(left, left.offset + at, entries, slots, count + j, back);
    }
  }

  copyAll(false);
  const corner = stretch.offset - (start - band.offset);
  startChase(8 * corner, 8 * band.colStride, 8 * stretch.plane, n, width, 8 * room.offset);
  for (let wave = firstWave; wave < endWave; wave++) {
    for (let j = 0; j < count && j <= wave; j++) {
      const t = wave - j;
      if (from + j + 1 + t * width >= n) continue;
      const slot = slots.index(keep ? (t - firstStep(j)) * width : 0, j);
      chaseStep(
        from + j,
        t,
        8 * slot,
        left ? 8 * (slot + count * slots.colStride) : 0,
        8 * slots.plane,
        keep,
      );
    }
  }
  copyAll(true);
}

/** The views are already in the module's memory. */
export function unchase(
  { copyStrips, unchaseStrips }: ChaseExports,
  scratch: Scratch,
  x: View,
  stored: View,
  { width, from, end }: Sweeps,
): void {
  const { rows, cols } = x;
  const parts = x.plane ? 2 : 1;
  const count = Math.ceil(cols / STRIP);
  const strips = 8 * scratch.take(parts * rows * STRIP * count).offset;
  const room = 8 * scratch.take(2 * parts * DIAMOND * parts * (width + BUNDLE)).offset;
  copyStrips(8 * x.offset, 8 * x.colStride, 8 * x.plane, rows, cols, strips, false);
  unchaseStrips(strips, count, rows, 8 * stored.offset, 8 * stored.plane, width, from, end, room);
  copyStrips(8 * x.offset, 8 * x.colStride, 8 * x.plane, rows, cols, strips, true);
}
