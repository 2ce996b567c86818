import { mkdtempSync, readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { createBlocks, openBlocks, readMatrix, writeMatrix } from '../../src/index.js';
import { encodeHeader } from '../../src/numpy/header.js';

const folder = mkdtempSync(join(tmpdir(), 'tilewise-blocks-'));
afterAll(() => rmSync(folder, { recursive: true }));

it('reads a block of a column-major file of integers, and none past its edge', async () => {
  const path = join(folder, 'columns.npy');
  const header = encodeHeader({ descr: '|i1', fortranOrder: true, shape: [3, 3] });
  writeFileSync(path, Buffer.concat([header, Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9)]));
  const reader = await openBlocks(path);
  const { data, order } = reader.read({ row: 1, col: 1, rows: 2, cols: 2 });
  expect([order, ...data]).toEqual(['column', 5, 6, 8, 9]);
  expect(() => reader.read({ row: 2, col: 0, rows: 2, cols: 1 })).toThrow('not within 3 x 3');
  reader.close();
});

it('refuses a file that is cut short', async () => {
  const path = join(folder, 'short.npy');
  await writeMatrix(path, { rows: 4, cols: 4, data: new Float64Array(16) });
  truncateSync(path, 200);
  await expect(openBlocks(path)).rejects.toThrow('promises 128 bytes');
});

it('joins the blocks of two writers, and replaces the old file only on commit', async () => {
  const path = join(folder, 'joined.npy');
  await writeMatrix(path, { rows: 1, cols: 1, data: Float64Array.of(7) });
  const writers = [false, true].map((leader) => createBlocks(path, { token: 1, leader }));
  for (const [k, writer] of writers.entries()) {
    writer.open({ rows: 2, cols: 2, complex: true });
    const block = { rows: 1, cols: 1, data: Float64Array.of(k + 1), imag: Float64Array.of(-k - 1) };
    writer.write({ row: k, col: k, rows: 1, cols: 1 }, block);
    expect(() => writer.write({ row: 0, col: 2, rows: 1, cols: 1 }, block)).toThrow('not within 2 x 2');
    writer.close();
  }
  expect([...(await readMatrix(path)).data]).toEqual([7]);
  writers[1].commit();
  const { data, imag } = await readMatrix(path);
  expect([...data, ...imag]).toEqual([1, 0, 0, 2, -1, 0, 0, -2]);
  expect(readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});
