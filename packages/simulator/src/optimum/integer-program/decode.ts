import { type Elimination, type EliminationList, taskWeights } from '@tilewise/dag';
import { STEP, taskVariable, z, zhat } from './names.js';
import { listGraph, type Plan } from './plan.js';
import type { Shape } from './size.js';

/** Reads a solution back. `value` gives the whole number that a variable has in it. */
export function decode({ rows, cols, processors }: Shape, value: (variable: string) => number): Plan {
  const eliminations: Elimination[] = [];
  for (let col = 0; col < Math.min(rows, cols); col++) {
    for (let row = col + 1; row < rows; row++) {
      for (let pivot = col; pivot < row; pivot++) {
        if (value(zhat(row, pivot, col)) === 1) eliminations.push({ row, pivot, col });
      }
    }
  }
  eliminations.sort((a, b) => a.col - b.col || value(z(a.row, a.col)) - value(z(b.row, b.col)));
  const list: EliminationList = { version: 1, rows, cols, eliminations };

  const graph = listGraph(list);
  const weights = taskWeights(graph, 'flops');
  const end = Float64Array.from(weights, (_, task) => STEP * value(taskVariable(graph, task)));
  const start = end.map((time, task) => time - weights[task]);

  // Taken by start, intervals need no more processors than ever overlap.
  const processor = new Int32Array(graph.tasks);
  const busyUntil: number[] = [];
  for (const task of [...start.keys()].sort((a, b) => start[a] - start[b])) {
    const idle = busyUntil.findIndex((time) => time <= start[task]);
    processor[task] = idle < 0 ? busyUntil.length : idle;
    busyUntil[processor[task]] = end[task];
  }
  const makespan = Math.max(...busyUntil);
  return {
    list,
    graph,
    schedule: { processors: processors ?? busyUntil.length, makespan, start, end, processor },
  };
}
