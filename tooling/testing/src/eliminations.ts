import { stream } from './generate.js';

interface RandomList {
  version: 1;
  rows: number;
  cols: number;
  eliminations: { row: number; pivot: number; col: number }[];
}

/** A valid elimination list for `rows` x `cols` tiles, with columns interleaved and pivots on either side. */
export function randomEliminations({
  rows,
  cols,
  seed = 1,
}: {
  rows: number;
  cols: number;
  seed?: number;
}): RandomList {
  const next = stream(seed);
  const below = (count: number): number => Math.floor(((next() + 1) / 2) * count);
  // For each column, the rows whose first tile that is not zero lies in it.
  const ready = Array.from({ length: cols + 1 }, (): number[] => []);
  ready[0] = Array.from({ length: rows }, (_, row) => row);
  const eliminations: RandomList['eliminations'] = [];
  for (;;) {
    const open = [...ready.keys()].filter((col) => col < cols && ready[col].length > 1);
    if (open.length === 0) return { version: 1, rows, cols, eliminations };
    const col = open[below(open.length)];
    const take = (): number => ready[col].splice(below(ready[col].length), 1)[0];
    let [row, pivot] = [take(), take()];
    if (row === col) [row, pivot] = [pivot, row];
    eliminations.push({ row, pivot, col });
    ready[col].push(pivot);
    ready[col + 1].push(row);
  }
}
