import { isIndex, show, TilewiseError } from './error.js';

/** Building and scheduling this many takes about 4 GB. */
export const MAX_TASKS = 25_000_000;

/** `quantity` qualifies a count that is only a lower bound. */
export function checkTaskCount(tasks: number, quantity: '' | 'at least ' = ''): void {
  if (tasks <= MAX_TASKS) return;
  const [count, limit] = [tasks, MAX_TASKS].map((value) => value.toLocaleString('en-US'));
  throw new TilewiseError(
    'TOO_LARGE',
    `The graph would have ${quantity}${count} tasks, too many for memory: the limit is ${limit}. Use fewer tiles.`,
  );
}

export function checkMaxTiles(maxTiles: number): void {
  if (maxTiles === Infinity || isIndex(maxTiles, Infinity)) return;
  throw new TilewiseError(
    'OPTION',
    `maxTiles must be a whole number, 0 or more; received ${show(maxTiles)}.`,
  );
}
