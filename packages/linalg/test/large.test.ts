import { availableMemory } from '@tilewise/tiles';
import { expect, it } from 'vitest';
import { qr } from '../src/index.js';

// Unlike the runtime's tests of this size, a factorization touches every page.
it.runIf(availableMemory() > 8e9)(
  'factors 16,800,000 x 32, which is more than 4 GiB of tiles, on threads',
  async () => {
    const [rows, cols] = [16_800_000, 32];
    // Row i holds j + 1 in column j = i mod 32, and zeros. The columns are orthogonal, so R holds their lengths.
    let buffer = new Float64Array(0);
    const read = (region) => {
      const length = region.rows * region.cols;
      if (buffer.length < length) buffer = new Float64Array(length);
      const data = buffer.subarray(0, length).fill(0);
      for (let i = 0; i < region.rows; i++) {
        const j = (region.row + i) % cols;
        if (j >= region.col && j < region.col + region.cols) data[i * region.cols + j - region.col] = j + 1;
      }
      return { rows: region.rows, cols: region.cols, data };
    };
    let report;
    const factor = await qr(
      { rows, cols, complex: false, read },
      { threads: 2, onReport: (each) => (report = each) },
    );
    const r = await factor.r();
    expect(report.threads).toBe(2);
    for (let i = 0; i < cols; i++) {
      for (let j = 0; j < cols; j++) {
        expect(Math.abs(r.get(i, j)) / Math.sqrt(rows / cols)).toBeCloseTo(i === j ? j + 1 : 0, 9);
      }
    }
  },
);
