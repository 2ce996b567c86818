import { random } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { lease } from '../src/index.js';

it('never leases the same memory twice, whatever the order of release', () => {
  const draws = random({ rows: 1, cols: 3000, seed: 1 }).data.map(Math.abs);
  const held = [];
  for (let k = 0; k < draws.length; k += 3) {
    if (held.length > 40 * draws[k]) {
      const [gone] = held.splice(Math.floor(draws[k + 1] * held.length) % held.length, 1);
      gone.release();
      // A second release must not free what the next lease takes.
      gone.release();
      continue;
    }
    const length = Math.floor(2 ** (20 * Math.min(1, draws[k + 2]))) - 1;
    const taken = lease(length, 'A test', true);
    const { buffer, byteOffset: start, byteLength } = taken.data;
    expect(taken.data).toHaveLength(length);
    const overlaps = ({ data }) =>
      data.buffer === buffer &&
      data.byteOffset < start + byteLength &&
      start < data.byteOffset + data.byteLength;
    expect(held.some(overlaps)).toBe(false);
    held.push(taken);
  }
  for (const each of held) each.release();
});

it('keeps leases apart once the heap is full', () => {
  const held = Array.from({ length: 6 }, () => lease(2 ** 22, 'A test', true));
  held.forEach(({ data }, k) => (data[0] = data[data.length - 1] = k));
  held.forEach(({ data }, k) => expect([data[0], data.at(-1)]).toEqual([k, k]));
  for (const each of held) each.release();
});

it('joins neighbours that come back', () => {
  const small = Array.from({ length: 3 }, () => lease(1024, 'A test', true));
  const { buffer, byteOffset } = small[0].data;
  for (const k of [0, 2, 1]) small[k].release();
  const large = lease(3 * 1024, 'A test', true);
  expect([large.data.buffer === buffer, large.data.byteOffset]).toEqual([true, byteOffset]);
  large.release();
});
