/** A table is computed without sight of its printed numbers; the two meet only in `compare`. */
import type published from './published.json';

export type Value = number | string;

/** The values of each named row, in the order of the printed columns. */
export type Rows = Record<string, Value[]>;

/** Reports progress through a table, and lets an abort in. */
export type Pause = (fraction: number) => Promise<void>;

export interface Table {
  name: keyof typeof published.tables;
  chapter: number;
  title: string;
  compute(pause: Pause, signal?: AbortSignal): Rows | Promise<Rows>;
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

/** A row for each key, with a pause after each. */
export async function rowsOf<Key>(
  keys: readonly Key[],
  pause: Pause,
  row: (key: Key) => [string, Value[]] | Promise<[string, Value[]]>,
): Promise<Rows> {
  const rows: Rows = {};
  for (const [k, key] of keys.entries()) {
    const [name, values] = await row(key);
    rows[name] = values;
    await pause((k + 1) / keys.length);
  }
  return rows;
}

/** Rounds halves to even, as the thesis does. */
export function round(value: number, decimals: number): number {
  const scaled = value * 10 ** decimals;
  const nearest = Math.round(scaled);
  return (nearest - scaled === 0.5 ? nearest - Math.abs(nearest % 2) : nearest) / 10 ** decimals;
}
