// Sweep s zeroes column s (or row s) of a band, and chases the bulge that this makes off the end. Its step t has a
// reflector on `width` rows from s + 1 + t·width. That step must follow steps t and t + 1 of the sweep before, so
// neighbouring sweeps advance together in waves: in wave w, the j-th of them takes step w − j.
//
// In a Hermitian band, a step's reflector goes on both sides of the diagonal block, and on the right of the block below,
// which fills up. The next reflector zeroes the first column of that bulge, and later sweeps take the rest.
// In a general band, it goes on the right of the diagonal block, and a left reflector zeroes the first column of that.
// This fills the block to the right, whose first row the next right reflector zeroes.
// The two reflections of a block are made in one update, A += w·vᴴ + u·zᴴ, for the right v and the left u.
//
// A reflector is stored with τ in the place of its leading 1. Those of a sweep follow each other, and so make n − 1 − s
// numbers, and the sweeps follow each other too. If they are not kept, a sweep has room for its latest one alone.
//
// Their product Q goes onto vectors from the last sweep to the first. A reflector overlaps only those of the same or an
// earlier step in later sweeps, so a group of sweeps can be applied step by step, from the first step on. The
// reflectors of one step then make a diamond.
import { TilewiseError, type View } from '@tilewise/tiles';
import type { KernelArgs } from '../definition.js';
import type { Sweeps } from '../primitives/primitives.js';

/** Where the kept reflectors of sweep s start, after those from sweep `from` on. */
export const sweepStart = (n: number, from: number, s: number): number =>
  ((s - from) * (2 * n - 1 - from - s)) / 2;

/** The sweeps that a task names, for a matrix of n rows. */
export function sweepsOf(n: number, { width = 1, from = 0, count = n - 1 - from }: KernelArgs): Sweeps {
  const whole = Number.isInteger(width) && Number.isInteger(from) && Number.isInteger(count);
  if (!(whole && width >= 1 && width < n && from >= 0 && count >= 1 && from + count < n)) {
    const message = `A band of order ${n} and width ${width} does not have ${count} sweeps from ${from}.`;
    throw new TilewiseError('SHAPE', message);
  }
  return { width, from, end: from + count };
}

/** Throws unless `stored` can hold the reflectors of these sweeps of `a`. */
export function checkStored(stored: View, a: View, { width, from, end }: Sweeps, keep: boolean): void {
  const length = keep ? sweepStart(a.rows, from, end) : (end - from) * width;
  if (stored.cols !== 1 || stored.rowStride !== 1 || stored.rows < length || !stored.plane !== !a.plane) {
    const kind = a.plane ? 'complex' : 'real';
    throw new TilewiseError('SHAPE', `These reflectors need a ${kind} column of ${length} entries.`);
  }
}
