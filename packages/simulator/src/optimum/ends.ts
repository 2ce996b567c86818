/** The two-ended bound as a test of a given makespan, which lets the two stretches fill all of it. */
import type { Profile } from '../profile.js';

/** The most work that any schedule can do within each time of its start, and of its end. */
export interface Ends {
  readonly opening: Profile;
  readonly closing: Profile;
}

/** False proves that no schedule ends within `span`. */
export function fits({ opening, closing }: Ends, processors: number, span: number): boolean {
  const last = closing.time.length - 1;
  if (closing.time[last] > span || opening.time[opening.time.length - 1] > span) return false;
  const spare = processors * span - closing.work[last];
  let idleAtStart = 0;
  for (let x = last, y = 0; x >= 0; x--) {
    while (y < opening.time.length && opening.time[y] + closing.time[x] <= span) {
      idleAtStart = Math.max(idleAtStart, processors * opening.time[y] - opening.work[y]);
      y++;
    }
    if (idleAtStart + processors * closing.time[x] - closing.work[x] > spare) return false;
  }
  return true;
}

/** A lower bound on the makespan, up to `most`, by bisection. It is a multiple of `unit`, unless that is 0. */
export function leastSpan(ends: Ends, processors: number, unit: number, most: number): number {
  let [least, high] = [0, most];
  for (let round = 0; round < 64 && least < high; round++) {
    const middle = unit ? unit * Math.floor((least + high) / (2 * unit)) : (least + high) / 2;
    if (fits(ends, processors, middle)) high = middle;
    else least = middle + unit;
  }
  return least;
}
