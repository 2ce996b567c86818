import { taskWeights } from '@tilewise/dag';
import { describe, expect, it } from 'vitest';
import { checkSchedule } from '../../src/index.js';
import { columnTrees } from '../../src/optimum/column-trees.js';
import { listGraph } from '../../src/optimum/integer-program/plan.js';
import { optimalQr } from '../../src/optimum/optimal-qr.js';
import { optimalSchedule } from '../../src/optimum/optimal-schedule.js';
import { endsOf, problemOf } from '../../src/optimum/problem.js';
import { closing, opening } from '../../src/optimum/relaxation.js';

/** Every list that the rules allow: reverse eliminations, any order, columns interleaved. */
function* everyList(rows, cols, zeros = new Array(rows).fill(0), eliminations = []) {
  if (zeros.every((count, row) => count === Math.min(row, cols)))
    yield { version: 1, rows, cols, eliminations };
  for (const [row, col] of zeros.entries()) {
    for (let pivot = col; pivot < rows && col < Math.min(row, cols); pivot++) {
      if (pivot === row || zeros[pivot] !== col) continue;
      yield* everyList(rows, cols, zeros.with(row, col + 1), [...eliminations, { row, pivot, col }]);
    }
  }
}

function* searchedColumns(rows, cols, fixed = []) {
  if (fixed.length === Math.min(rows, cols)) yield fixed;
  else
    for (const tree of columnTrees(rows, fixed.length)) yield* searchedColumns(rows, cols, [...fixed, tree]);
}

const graphOf = (rows, cols, columns) => listGraph({ version: 1, rows, cols, eliminations: columns.flat() });

/** Tells graphs apart by all the paths that leave and reach each task, whatever the tasks' order. */
function fingerprint(graph, names) {
  const name = (parts) => names.get(parts.join()) ?? names.set(parts.join(), names.size + 1).size;
  const weight = taskWeights(graph, 'flops');
  const next = (task) => [
    ...graph.successors.subarray(graph.successorStart[task], graph.successorStart[task + 1]),
  ];
  const below = [];
  for (let task = graph.tasks - 1; task >= 0; task--) {
    const children = next(task).map((other) => below[other]);
    below[task] = name([weight[task], ...children.sort()]);
  }
  const above = below.map(() => []);
  const both = below.map((own, task) => {
    const id = name(['both', own, ...above[task].sort()]);
    for (const other of next(task)) above[other].push(id);
    return id;
  });
  return both.sort().join();
}

function workBy({ time, work, running }, instant) {
  const k = time.findLastIndex((value) => value <= instant);
  return work[k] + running[k] * (instant - time[k]);
}

describe('the lists that are searched', () => {
  it('number as many as there are binary trees', () => {
    const count = (rows, col) => [...columnTrees(rows, col)].length;
    // The Wedderburn-Etherington numbers, then the double factorials.
    expect([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((n) => count(n, 0))).toEqual([
      1, 1, 1, 2, 3, 6, 11, 23, 46, 98,
    ]);
    expect([1, 2, 3, 4, 5, 6].map((n) => count(n + 1, 1))).toEqual([1, 1, 3, 15, 105, 945]);
  });

  it.each([
    [4, 4],
    [6, 1],
  ])('give the graphs of all lists on %i x %i tiles', (rows, cols) => {
    const names = new Map();
    const all = [...everyList(rows, cols)].map((list) => fingerprint(listGraph(list), names));
    const searched = [...searchedColumns(rows, cols)].map((own) =>
      fingerprint(graphOf(rows, cols, own), names),
    );
    expect(new Set(searched)).toEqual(new Set(all));
  });

  it.each([
    [5, 5],
    [6, 2],
    [4, 6],
    [9, 1],
  ])('never outrun the relaxation on %i x %i tiles', (rows, cols) => {
    const atEnd = closing(rows, cols);
    for (const columns of searchedColumns(rows, cols)) {
      const graph = graphOf(rows, cols, columns);
      const exact = endsOf(problemOf(graph, taskWeights(graph, 'flops'), 1));
      expect(opening(rows, cols, columns)).toEqual(exact.opening);
      const pairs = columns.map((_, fixed) => [opening(rows, cols, columns.slice(0, fixed)), exact.opening]);
      for (const [relaxed, real] of [...pairs, [atEnd, exact.closing]]) {
        expect(relaxed.work.at(-1)).toBe(real.work.at(-1));
        expect([...real.time, ...relaxed.time].filter((t) => workBy(relaxed, t) < workBy(real, t))).toEqual(
          [],
        );
      }
    }
  });
});

describe('optimalQr', () => {
  const COLUMN = [500, 256, 176, 138, 116, 104, 94, 88, 84, 80];

  it.each(COLUMN.map((best, index) => [best, index + 1]))(
    'proves %i for 5 x 5 tiles on %i processors',
    async (best, processors) => {
      const result = await optimalQr({ rows: 5, cols: 5, processors });
      expect(result).toMatchObject({ makespan: best, lowerBound: best, proved: true });
      expect(result.schedule).toMatchObject({ makespan: best, processors });
      expect(checkSchedule(listGraph(result.list), result.schedule)).toEqual([]);
      expect(result.graph).toEqual(listGraph(result.list));
      const hurried = await optimalQr({ rows: 5, cols: 5, processors, timeLimit: 0 });
      expect(hurried.lowerBound).toBeLessThanOrEqual(best);
    },
  );

  it.each([
    [1, 1, 2],
    [1, 4, 2],
    [3, 4, 3],
    [4, 2, 3],
    [4, 3, 4],
    [5, 1, 2],
  ])('equals the best of all lists on %i x %i tiles and %i processors', async (rows, cols, processors) => {
    let best = Infinity;
    for (const list of everyList(rows, cols)) {
      best = Math.min(best, (await optimalSchedule(listGraph(list), { processors })).makespan);
    }
    expect(await optimalQr({ rows, cols, processors })).toMatchObject({ makespan: best, proved: true });
  });

  it.each([20, 40])('stops at its time limit on %i rows, with a bound and no proof', async (rows) => {
    const result = await optimalQr({ rows, cols: 8, processors: 60, timeLimit: 0.05 });
    expect(result.proved).toBe(false);
    expect(result.lowerBound).toBeLessThan(result.makespan);
    expect(result.lowerBound).toBeGreaterThan((6 * rows * 8 ** 2 - 2 * 8 ** 3) / 60);
    expect(checkSchedule(result.graph, result.schedule)).toEqual([]);
  });

  it('lets a timer run, and rejects with the reason of its abort', async () => {
    const signal = AbortSignal.timeout(10);
    const search = optimalQr({ rows: 20, cols: 8, processors: 60, timeLimit: Infinity, signal });
    expect(await search.catch((reason) => reason)).toBe(signal.reason);
  });

  it.each([
    [{ rows: 0 }, 'SHAPE'],
    [{ cols: 1.5 }, 'SHAPE'],
    [{ processors: undefined }, 'OPTION'],
    [{ rows: 1e9, cols: 1e9 }, 'TOO_LARGE'],
  ])('refuses %o', (bad, code) =>
    expect(optimalQr({ rows: 3, cols: 3, processors: 2, ...bad })).rejects.toMatchObject({ code }),
  );
});
