import { cholesky, GraphBuilder } from '@tilewise/dag';
import fc from 'fast-check';
import { graphFromJson } from '../src/index.js';

export function choleskyGraph(tiles) {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', tiles, tiles));
  return builder.build();
}

/** Tasks are `[weight, ...predecessors]`. */
export function graphOf(tasks) {
  return graphFromJson({ version: 1, tasks: tasks.map(([weight, ...after], id) => ({ id, weight, after })) })
    .graph;
}

/** Random tasks for `graphOf`. */
export function randomTasks(maxLength, weight) {
  const task = fc.tuple(weight, fc.array(fc.nat(maxLength - 1), { maxLength: 4 }));
  return fc
    .array(task, { maxLength, size: 'max' })
    .map((tasks) => tasks.map(([weight, after], id) => [weight, ...after.filter((other) => other < id)]));
}

/**
 * The least makespan, by trying every order of the tasks and giving each to the processor that is free first.
 * Taking an optimal schedule's tasks in order of starting makes none of them later, so some order is optimal.
 */
export function bruteForce(tasks, processors) {
  const end = tasks.map(() => undefined);
  let best = Infinity;
  const place = (free, makespan, left) => {
    if (makespan >= best) return;
    if (left === 0) best = makespan;
    tasks.forEach(([weight, ...after], task) => {
      if (end[task] !== undefined || after.some((other) => end[other] === undefined)) return;
      const ready = Math.max(0, ...after.map((other) => end[other]));
      end[task] = weight === 0 ? ready : Math.max(ready, free[0]) + weight;
      const next = weight === 0 ? free : [end[task], ...free.slice(1)].sort((a, b) => a - b);
      place(next, Math.max(makespan, end[task]), left - 1);
      end[task] = undefined;
    });
  };
  place(new Array(processors).fill(0), 0, tasks.length);
  return best;
}
