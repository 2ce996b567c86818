import { coarseTimes, criticalPath, eliminationList, GraphBuilder } from '@tilewise/dag';
import { cost } from '@tilewise/strassen';
import { describe, expect, it } from 'vitest';
import { compare } from '../src/compare.js';
import { formula } from '../src/formula.js';
import { ORDERS, qrGraph, tallShapes } from '../src/graphs.js';
import { diagonalTimes, listPath } from '../src/list-path.js';
import published from '../src/published.json';
import { listProduct, tally } from '../src/strassen-tally.js';

describe('the marking', () => {
  const printed = {
    columns: ['plain', 'misprinted', 'tied'],
    rows: { a: [10, 20, 30] },
    corrections: [{ row: 'a', column: 'misprinted', value: 22, why: 'a slip' }],
    ties: { rows: ['a'], columns: ['misprinted', 'tied'], within: 2 },
  };
  it.each([
    [{ a: [10, 22, 30] }, 'same known same'],
    [{ a: [12, 20, 32] }, 'unexplained unexplained tie'],
    [{ a: [NaN, 21, 27] }, 'unexplained unexplained unexplained'],
    [{ a: [10, 22] }, 'same known unexplained'],
    [{ a: [10, 22, 30], b: [1] }, 'same known same unexplained'],
  ])('of %j is %s', (rows, statuses) => {
    expect(compare(printed, rows).map(({ status }) => status)).toEqual(statuses.split(' '));
  });

  it('gives no formula if a single value is off it', () => {
    expect(formula('t', ORDERS, (t) => (t * (t - 1)) / 2 - 1)).toBe('0.5t^2 - 0.5t - 1');
    for (const [odd] of ORDERS)
      expect(formula('t', ORDERS, (t) => 9 * t + Number(t === odd))).toBe('no formula fits');
  });
});

it.each(['greedy', 'grasap', 'plasma:1', 'plasma:3', 'plasma:7', 'plasma:40'])(
  "the recurrence gives the critical path of %s's graph",
  (tree) => {
    const shapes = [...tallShapes(18), [40, 21], [100, 7]];
    expect(shapes.map(([p, q]) => listPath(tree, p, q))).toEqual(
      shapes.map(([p, q]) => criticalPath(qrGraph(tree, p, q).graph, 'flops')),
    );
  },
);

it("Fibonacci's printed timetable is a schedule of its list, and 10 tiles can come sooner", () => {
  const list = eliminationList('fibonacci', 15, 6);
  const earliest = coarseTimes(list);
  const busy = new Array(15).fill(0);
  let sooner = 0;
  for (const { row, pivot, col } of list.eliminations) {
    const step = published.tables['qr-coarse'].rows[`fibonacci, row ${row + 1}`][col];
    expect(step).toBeGreaterThan(Math.max(busy[row], busy[pivot]));
    busy[row] = busy[pivot] = step;
    if (earliest[row][col] < step) sooner++;
  }
  expect(sooner).toBe(10);
});

it("Greedy's list for a square gives the critical path of every narrower matrix", () => {
  for (const p of [1, 2, 7, 18, 33]) {
    const paths = Array.from({ length: p }, (_, col) =>
      criticalPath(qrGraph('greedy', p, col + 1).graph, 'flops'),
    );
    expect(diagonalTimes('greedy', p, p)).toEqual(paths);
  }
});

it.each([0, 1, 2, 3, 4])('the tally of %i levels agrees with the graph and the cost model', (levels) => {
  const p = 16;
  const { operation, operations, tasks } = listProduct(new GraphBuilder(), p, levels).build();
  const { A, B, C } = cost({ rows: p, terms: p, cols: p }, { levels, layout: 'shared' }).workspace;
  const products = operation.filter((k) => operations[k].kernel === 'gemm').length;
  expect(tally(p, levels)).toEqual({
    tasks,
    products,
    // Each tile of a classical product starts with one that overwrites it.
    accumulations: products - products / (p / 2 ** levels),
    matrixTiles: 3 * p * p,
    bufferTiles: A + B + C,
  });
});
