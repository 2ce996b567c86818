import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createTiles, fromTiles, tileAt, toTiles } from '../src/index.js';

const counting = (length, start = 1) => Float64Array.from({ length }, (_, k) => start + k);

it('keeps every entry of any shape, tile shape, order and field', () => {
  const size = fc.integer({ min: 0, max: 45 });
  const tile = fc.integer({ min: 1, max: 30 });
  const property = fc.property(
    size,
    size,
    tile,
    tile,
    fc.boolean(),
    fc.boolean(),
    (m, n, mb, nb, complex, byColumn) => {
      const imag = complex ? counting(m * n, -9999) : undefined;
      const dense = { rows: m, cols: n, data: counting(m * n), imag, order: byColumn ? 'column' : 'row' };
      const back = fromTiles(toTiles(dense, { tileRows: mb, tileCols: nb }));
      const place = (k) => (byColumn ? Math.floor(k / n) + (k % n) * m : k);
      expect(back.data.every((value, k) => value === 1 + place(k))).toBe(true);
      expect(back.imag?.every((value, k) => value === -9999 + place(k))).toBe(complex || undefined);
    },
  );
  fc.assert(property, { seed: 1 });
});

it('cuts ragged edges and uneven tile rows on shared memory', () => {
  const tiles = createTiles({ rows: 23, cols: 7, tileRows: [4, 4, 10], tileCols: 4 });
  expect([...tiles.rowStarts]).toEqual([0, 4, 8, 18, 23]);
  expect(tileAt(tiles, 3, 1)).toMatchObject({ rows: 5, cols: 3 });
  expect(tiles.data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

it('stores only the tiles that are asked for', () => {
  const tiles = createTiles({ rows: 12, cols: 12, tileRows: 4, keep: (i, j) => i >= j });
  expect(tiles.data.length).toBe(6 * 16);
  expect(() => tileAt(tiles, 0, 1)).toThrow('no tile (0, 1)');
  expect(() => tileAt(tiles, 3, 0)).toThrow('no tile (3, 0)');
});

it('refuses bad sizes', () => {
  expect(() => createTiles({ rows: -1, cols: 2, tileRows: 2 })).toThrow('not -1');
  expect(() => createTiles({ rows: 2, cols: 2, tileRows: 0 })).toThrow('not 0');
  expect(() => createTiles({ rows: 1e7, cols: 1e7, tileRows: 1e6 })).toThrow('of memory');
});
