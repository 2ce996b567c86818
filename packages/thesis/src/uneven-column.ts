/** The thesis's example of one column whose updates take no whole number of eliminations. */
import { coarseTimes, eliminationList } from '@tilewise/dag';
import type { Rows } from './table.js';

const UPDATE = 3;
const ELIMINATION = 2;
const HEIGHT = 11;
/** The height of the matrices in the thesis's tables of steps. */
const MATRIX_ROWS = 15;

/** When to pair the free rows next, given when each is free, in order, and when the last pairs will be done. */
type Scheme = (free: number[], lastEnd: number) => number;

/** Whenever two rows are free. */
const asap: Scheme = (free) => free[1];

/** Rows go from the bottom up, so none may start before those below it are zero. */
const bottomToTop: Scheme = (free, lastEnd) => Math.max(free[1], lastEnd);

/** Likewise, but it waits for rows that would otherwise become free in the middle of an elimination. */
const lagging: Scheme = (free, lastEnd) => {
  const earliest = bottomToTop(free, lastEnd);
  return Math.max(earliest, ...free.filter((time) => time < earliest + ELIMINATION));
};

function zeroed(ready: number[], scheme: Scheme): number[] {
  const ends: number[] = [];
  for (let free = ready; free.length > 1;) {
    const start = scheme(free, ends.at(-1) ?? 0);
    const pairs = Math.floor(free.filter((time) => time <= start).length / 2);
    const pivots = new Array<number>(pairs).fill(start + ELIMINATION);
    ends.push(...pivots);
    free = [...free.slice(2 * pairs), ...pivots].sort((a, b) => a - b);
  }
  return ends;
}

/**
 * The thesis takes the column from "some elimination scheme". Greedy gives it: a row is ready after one update for
 * each coarse step that it took to zero in the column before.
 */
function readyTimes(): number[] {
  const steps = coarseTimes(eliminationList('greedy', MATRIX_ROWS, 1)).slice(-HEIGHT);
  return steps.map(([step]) => UPDATE * Number(step)).sort((a, b) => a - b);
}

export function unevenColumn(): Rows {
  const ready = readyTimes();
  return {
    ready: [ready.join(' ')],
    'zeroed from bottom to top': [zeroed(ready, bottomToTop).join(' ')],
    'zeroed by asap': [zeroed(ready, asap).join(' ')],
    'zeroed with a lag': [zeroed(ready, lagging).join(' ')],
  };
}
