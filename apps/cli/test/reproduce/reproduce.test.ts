import { coarseTimes, criticalPath, eliminationList } from '@tilewise/dag';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { workspace } from '../run.js';
import { compare } from '../../src/reproduce/compare.js';
import { formula } from '../../src/reproduce/formula.js';
import { ORDERS, qrGraph, tallShapes } from '../../src/reproduce/graphs.js';
import { listPath } from '../../src/reproduce/list-path.js';
import published from '../../src/reproduce/published.json';
import { reproduce } from '../../src/reproduce/reproduce.js';

const { run, json } = workspace();

afterEach(() => vi.restoreAllMocks());

describe('tilewise reproduce', () => {
  it('leaves no cell of any table unexplained', async () => {
    const { stdout, stderr, status } = await run('reproduce --json');
    expect(stderr).toBe('');
    const { tables, counts } = JSON.parse(stdout);
    const marked = (wanted) =>
      tables.flatMap(({ name, cells }) =>
        cells
          .filter((cell) => cell.status === wanted)
          .map((cell) => [name, cell.row, cell.column, cell.computed]),
      );
    expect(marked('unexplained')).toEqual([]);
    expect(marked('tie')).toEqual([
      ['qr-5x5', 'P = 3', 'flat', 178],
      ['qr-5x5', 'P = 5', 'flat', 118],
    ]);
    expect(tables.map(({ name }) => name)).toEqual(Object.keys(published.tables));
    const data = Object.values(published.tables);
    expect(counts.known).toBe(data.flatMap(({ corrections = [] }) => corrections).length);
    expect(counts.same + counts.known + counts.tie).toBe(
      data.flatMap(({ rows }) => Object.values(rows).flat()).length,
    );
    expect(status).toBe(0);
  }, 120_000);

  it('prints the chosen tables side by side, with reasons and counts', async () => {
    const { stdout } = await run('reproduce cholesky-path inversion-pipelining');
    expect(stdout).toContain('9t - 10 = 9t - 10');
    expect(stdout).toContain('9t - 9 * 9t - 7');
    expect(stdout).toContain('* pipelined, in place: ');
    expect(stdout).toMatch(/\n4 the same, 1 known, 0 by ties, 0 unexplained.\n$/);
  });

  it('lists the tables, and refuses other names before any work', async () => {
    const { tables } = await json('reproduce', '--list');
    expect(tables.map(({ name }) => name)).toEqual(Object.keys(published.tables));
    expect(await run('reproduce qr-p40 qr-p41')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('no table "qr-p41"'),
    });
  });

  it('fails if a printed value differs for no known reason', async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {});
    vi.spyOn(published.tables['qr-20x6'].rows, '20 x 6', 'get').mockReturnValue([136, 132]);
    expect(await reproduce(['qr-20x6'])).toBe(1);
    expect(log.mock.calls.join('\n')).toMatch(/132 ! 134[^]*1 unexplained/);
  });
});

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
