import { randomEliminations } from '@tilewise/testing';
import { describe, expect, it } from 'vitest';
import { checkTree, criticalPath, eliminationList, qrSteps } from '../../src/index.js';
import { factored, pathOf, TREES } from './graphs.test-support.js';

const listOf = (rows, cols, ...entries) => ({
  version: 1,
  rows,
  cols,
  eliminations: entries.map(([row, pivot, col]) => ({ row, pivot, col })),
});

/** The eliminations of one column, each as kernel family, row and pivot. */
const column = (steps, k) =>
  steps
    .filter(({ kernel, col }) => kernel !== 'geqrt' && col === k)
    .map(({ kernel, row, pivot }) => `${kernel.slice(0, 2)} ${row}>${pivot}`)
    .join(', ');

const refusal = (pattern, code = 'OPTION') =>
  expect.objectContaining({ code, message: expect.stringMatching(pattern) });

describe('named trees', () => {
  it.each(TREES)('%s is valid and already normal for every shape and domain', (tree) => {
    for (const p of [0, 1, 2, 3, 7, 14]) {
      for (const q of [0, 1, 2, 7, 16]) {
        for (const domain of [1, 2, 5, 99]) {
          const list = eliminationList(tree, p, q, { domain });
          expect(eliminationList(JSON.parse(JSON.stringify(list)), p, q)).toEqual(list);
        }
      }
    }
  });

  it.each([
    ['plasma:3', {}, 'tt 2>1, tt 3>1, tt 5>4, tt 6>4, tt 4>1, tt 7>1'],
    ['plasma:3', { kernels: 'ts' }, 'ts 2>1, ts 3>1, ts 5>4, ts 6>4, tt 4>1, ts 7>1'],
    ['hadri-full:3', {}, 'tt 2>1, tt 4>3, tt 5>3, tt 7>6, tt 3>1, tt 6>1'],
    ['hadri-semi:3', {}, 'ts 2>1, ts 4>3, ts 5>3, ts 7>6, tt 3>1, tt 6>1'],
    ['binary', { domain: 2 }, 'ts 2>1, ts 4>3, ts 6>5, tt 3>1, tt 7>5, tt 5>1'],
    ['flat', { domain: 3 }, 'ts 2>1, ts 3>1, ts 5>4, ts 6>4, tt 4>1, tt 7>1'],
  ])('%s with %j reduces the second column of 8 rows', (tree, options, expected) => {
    const steps = qrSteps(eliminationList(tree, 8, 2, options), { kernels: options.kernels });
    expect(column(steps, 1)).toBe(expected);
  });

  it('takes TS kernels inside the domains that qrSteps is given', () => {
    expect(qrSteps(eliminationList('plasma:4', 14, 5), { domain: 4 })).toEqual(
      qrSteps(eliminationList('binary', 14, 5, { domain: 4 })),
    );
  });

  it.each([
    ['plasma:1', 'binary'],
    ['plasma:15', 'flat'],
    ['grasap:1', 'grasap'],
    ['grasap:6', 'asap'],
  ])('%s is %s at 15 x 6', (one, other) => {
    expect(eliminationList(one, 15, 6)).toEqual(eliminationList(other, 15, 6));
  });

  it.each(['auto', 'Greedy', 'plasma', 'plasma:0', 'plasma:1.5', 'plasma:-2', 'flat:2', '', 3, null])(
    'refuses the name %j',
    (name) => {
      expect(() => checkTree(name)).toThrow(refusal(/tree must be one of 'flat'/));
    },
  );

  it('refuses bad sizes and options', () => {
    expect(() => eliminationList('flat', 2.5, 1)).toThrow(refusal(/whole numbers/, 'SHAPE'));
    expect(() => eliminationList('flat', 1e6, 1e6)).toThrow(refusal(/too many/, 'TOO_LARGE'));
    expect(() => eliminationList('flat', 2, 1, { domain: 0 })).toThrow(refusal(/domain must be/));
    expect(() => qrSteps(listOf(1, 1), { kernels: 'TT' })).toThrow(refusal(/kernels must be/));
  });
});

describe("a user's list", () => {
  it.each([
    ['3,0,0', /Elimination 0 \(row 3, pivot 0, col 0\).*"inside the matrix".*count from 0/],
    ['0,1,0', /"below the diagonal": tile \(0, 0\)/],
    ['1,0,0 2,0,0 2,0,1', /Elimination 2 .*"below the diagonal": the pivot/],
    ['1,1,0', /"two rows"/],
    ['1,0,0 1,2,0', /Elimination 1 .*"each tile once": tile \(1, 0\) is already/],
    ['1,0,0 2,0,0', /"each tile once": no entry zeroes tile \(2, 1\)/],
    ['1,0,0 2,1,1', /"rows ready": tile \(2, 0\)/],
    ['2,0,0 2,1,1', /"rows ready": tile \(1, 0\)/],
    ['1,0,0 2,1,0', /"live pivot": the pivot, tile \(1, 0\)/],
  ])('is told the rule that %s breaks', (text, pattern) => {
    const list = listOf(3, 2, ...text.split(' ').map((entry) => entry.split(',').map(Number)));
    expect(() => eliminationList(list, 3, 2)).toThrow(refusal(pattern));
    expect(() => qrSteps(list)).toThrow(refusal(pattern));
  });

  it.each([
    [{ version: 2 }, /version 1; received 2/],
    [{ rows: '2' }, /received '2' x 1/],
    [{ cols: 2 }, /for 2 x 2 tiles, but the matrix has 2 x 1/],
    [{ eliminations: undefined }, /must be an object \{ version/],
    [{ eliminations: [null] }, /Elimination 0 must be an object/],
    [{ eliminations: [{ row: 1, piv: 0, col: 0 }] }, /unknown key 'piv'/],
    [{ eliminations: [{ row: '1', pivot: 0, col: 0 }] }, /as row; received '1'/],
    [{ eliminations: [{ row: 1, pivot: 0, col: 0, ts: 'no' }] }, /true or false as ts/],
  ])('is refused with %j', (change, pattern) => {
    expect(() => eliminationList({ ...listOf(2, 1, [1, 0, 0]), ...change }, 2, 1)).toThrow(refusal(pattern));
  });

  it('cannot be put on domains', () => {
    expect(() => eliminationList(listOf(1, 1), 1, 1, { domain: 2 })).toThrow(refusal(/needs a named tree/));
  });

  it('loses its reverse eliminations and keeps its critical path', () => {
    let reversed = 0;
    for (let seed = 0; seed < 200; seed++) {
      const [rows, cols] = [1 + (seed % 11), 1 + (seed % 7)];
      const list = randomEliminations({ rows, cols, seed });
      reversed += list.eliminations.filter(({ row, pivot }) => row < pivot).length;
      const normal = eliminationList(list, rows, cols);
      expect(normal.eliminations.filter(({ row, pivot }) => row <= pivot)).toEqual([]);

      const asWritten = [];
      for (let col = 0; col < cols; col++) {
        for (let row = col; row < rows; row++) asWritten.push({ kernel: 'geqrt', row, col });
        for (const entry of list.eliminations)
          if (entry.col === col) asWritten.push({ kernel: 'ttqrt', ...entry });
      }
      expect(pathOf(normal, rows, cols)).toBe(
        criticalPath(factored(asWritten, rows, cols).builder.build(), 'flops'),
      );
    }
    expect(reversed).toBeGreaterThan(500);
  });
});
