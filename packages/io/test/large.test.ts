import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readMatrix } from '../src/index.js';

it('loads 600 MB of text, which no string could hold', async () => {
  const values = Array.from({ length: 100 }, (_, j) => -(j + 1) / 7);
  const block = Buffer.from(`${values.map((value) => value.toExponential(18)).join(' ')}\n`.repeat(1000));
  const blocks = Math.ceil(6e8 / block.length);
  const folder = await mkdtemp(join(tmpdir(), 'tilewise-'));
  try {
    const file = await open(join(folder, 'large.txt'), 'w');
    for (let k = 0; k < blocks; k++) await file.write(block);
    await file.close();
    const { rows, cols, data, order } = await readMatrix(join(folder, 'large.txt'));
    expect([rows, cols]).toEqual([1000 * blocks, 100]);
    const columnOf = (k) => (order === 'column' ? Math.floor(k / rows) : k % cols);
    expect(data.findIndex((value, k) => value !== values[columnOf(k)])).toBe(-1);
  } finally {
    await rm(folder, { recursive: true });
  }
});
