/** Ways to reduce one column. Each takes its rows from the top, and zeroes all of them but the first. */

export type Zero = (row: number, pivot: number) => void;

/** Sameh and Kuck: the first row zeroes each of the others. */
export function flat(rows: readonly number[], zero: Zero): void {
  for (let i = 1; i < rows.length; i++) zero(rows[i], rows[0]);
}

/** Pairs at distances 1, 2, 4 and so on. */
export function binary(rows: readonly number[], zero: Zero): void {
  for (let distance = 1; distance < rows.length; distance *= 2) {
    for (let i = distance; i < rows.length; i += 2 * distance) zero(rows[i], rows[i - distance]);
  }
}

/** Modi and Clarke: under the first row lie groups of 1, 2, 3... rows, which are zeroed from the bottom. */
export function fibonacci(rows: readonly number[], zero: Zero): void {
  const starts: number[] = [];
  for (let start = 1; start < rows.length; start += starts.length) starts.push(start);
  let end = rows.length;
  for (const start of starts.reverse()) {
    for (let i = start; i < end; i++) zero(rows[i], rows[i - (end - start)]);
    end = start;
  }
}

/** Reduces flat domains of `height` rows, the top one `short` rows less, and returns their first rows. */
export function domains(rows: readonly number[], height: number, short: number, zero: Zero): number[] {
  const heads: number[] = [];
  rows.forEach((row, i) => {
    if (i === 0 || (i + short) % height === 0) heads.push(row);
    else zero(row, heads[heads.length - 1]);
  });
  return heads;
}

/**
 * Whenever n rows are free, the bottom ⌊n/2⌋ are zeroed by as many just above them. `free` gives the whole
 * time from which a row is free. On the coarse clock this is Greedy, and on the tiled clock Asap.
 */
export function eager(rows: readonly number[], free: ArrayLike<number>, zero: Zero): void {
  const arrivals = new Map<number, number[]>();
  const arrive = (row: number): void => {
    const others = arrivals.get(free[row]);
    if (others) others.push(row);
    else arrivals.set(free[row], [row]);
  };
  rows.forEach(arrive);
  let waiting: number[] = [];
  for (let time = rows.reduce((first, row) => Math.min(first, free[row]), Infinity); arrivals.size; time++) {
    const arrived = arrivals.get(time);
    if (!arrived) continue;
    arrivals.delete(time);
    const ready = arrived.concat(waiting).sort((a, b) => a - b);
    const pairs = ready.length >> 1;
    for (let i = ready.length - pairs; i < ready.length; i++) {
      zero(ready[i], ready[i - pairs]);
      arrive(ready[i - pairs]);
    }
    waiting = ready.slice(0, ready.length % 2);
  }
}
