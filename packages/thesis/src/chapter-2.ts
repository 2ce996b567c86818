/** The inverse of a positive definite matrix. Paths count tasks, and renaming gives the out-of-place graph. */
import { cholesky, criticalPath, inverse, rename, triangularInverse, triangularProduct } from '@tilewise/dag';
import { formula } from './formula.js';
import { type Algorithm, ORDERS, squareGraph } from './graphs.js';
import type { Table } from './table.js';

function paths(algorithm: Algorithm): string[] {
  return [
    formula('t', ORDERS, (t) => criticalPath(squareGraph(algorithm, t), 'unit')),
    formula('t', ORDERS, (t) => criticalPath(rename(squareGraph(algorithm, t)), 'unit')),
  ];
}

const secondStep = (loop: 'U' | 'D'): string[] =>
  paths((g, a) => triangularInverse(g, a, { variant: 2, loop }));

const allSteps = (pipelined: boolean): string[] =>
  paths((g, a) => inverse(g, a, { variant: 2, loops: 'UDU', pipelined }));

export const chapter2: Table[] = [
  {
    name: 'inversion-steps',
    chapter: 2,
    title: 'Critical path of each step of the inverse, t = 2 to 16',
    compute: () => ({
      'step 1': paths(cholesky),
      'step 2': secondStep('D'),
      'step 3': paths(triangularProduct),
    }),
  },
  {
    name: 'inversion-loop-order',
    chapter: 2,
    title: 'Critical path of step 2 with its loop going up, t = 2 to 16',
    compute: () => ({ 'step 2': secondStep('U') }),
  },
  {
    name: 'inversion-pipelining',
    chapter: 2,
    title: 'Critical path of the whole inverse, t = 2 to 16',
    compute: () => ({ separate: allSteps(false), pipelined: allSteps(true) }),
  },
];
