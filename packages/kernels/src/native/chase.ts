// The native calls of a chase. Their workspace grows with the operands, and native/primitives.h checks its size.
import type { View } from '@tilewise/tiles';
import type { Chase, Sweeps } from '../primitives/primitives.js';
import type { Scratch } from '../primitives/scratch.js';
import { call, Field, Primitive, type Entry } from './call.js';

/** How many padded reflectors each call needs room for. The second is for each plane. */
const [CHASE_LINES, DIAMOND_LINES] = [8, 32];

const inCacheLines = (length: number): number => 8 * Math.ceil(length / 8);
const lineRoom = (width: number): number => inCacheLines(width) + 16;

function writeSweeps({ fields }: Entry, { width, from, end }: Sweeps): void {
  fields[Field.width] = width;
  fields[Field.from] = from;
  fields[Field.end] = end;
}

export function chase(native: Entry, scratch: Scratch, what: Chase): void {
  const { band, right, left, sweeps } = what;
  const { fields } = native;
  const room = scratch.take(CHASE_LINES * lineRoom(sweeps.width));
  writeSweeps(native, sweeps);
  fields[Field.single] = left ? 0 : 1;
  fields[Field.keep] = what.keep ? 1 : 0;
  fields[Field.firstWave] = what.firstWave;
  fields[Field.endWave] = what.endWave;
  call(native, Primitive.chase, band, right, left ?? right, room);
}

export function unchase(native: Entry, scratch: Scratch, x: View, stored: View, sweeps: Sweeps): void {
  const strips = inCacheLines(x.rows - sweeps.from) * inCacheLines(x.cols);
  const room = scratch.take((x.plane ? 2 : 1) * (DIAMOND_LINES * lineRoom(sweeps.width) + strips));
  writeSweeps(native, sweeps);
  call(native, Primitive.unchase, x, stored, room);
}
