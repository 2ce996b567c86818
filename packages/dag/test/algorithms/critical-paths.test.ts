import { describe, expect, it } from 'vitest';
import {
  cholesky,
  criticalPath,
  inverse,
  rename,
  taskLabel,
  triangularInverse,
  triangularProduct,
} from '../../src/index.js';
import { graphOf, successorsOf } from '../interpret.test-support.js';

const SIZES = Array.from({ length: 15 }, (_, k) => k + 2);
const LOOPS = ['UUU', 'UUD', 'UDU', 'UDD', 'DUU', 'DUD', 'DDU', 'DDD'];

function labelledEdges(graph) {
  return Array.from({ length: graph.tasks }, (_, task) =>
    successorsOf(graph, task).map((next) => `${taskLabel(graph, task)} => ${taskLabel(graph, next)}`),
  )
    .flat()
    .sort();
}

describe('Cholesky', () => {
  it.each([2, 3, 8])('has one graph in all three orders at t = %i', (t) => {
    const graphs = ['bordered', 'left-looking', 'right-looking'].map((order) =>
      graphOf(cholesky, t, { order }),
    );
    for (const graph of graphs) {
      expect(graph.tasks).toBe((t * (t + 1) * (t + 2)) / 6);
      expect(labelledEdges(graph)).toEqual(labelledEdges(graphs[0]));
    }
  });

  it('lists the tasks differently in each order', () => {
    const orders = ['bordered', 'left-looking', 'right-looking'];
    expect(new Set(orders.map((order) => graphOf(cholesky, 4, { order }).operands.join())).size).toBe(3);
  });

  it('has the critical path 9t - 10 in flop weights', () => {
    expect(SIZES.map((t) => criticalPath(graphOf(cholesky, t), 'flops'))).toEqual(
      SIZES.map((t) => 9 * t - 10),
    );
  });
});

describe("the thesis's critical paths in tasks", () => {
  const listing = { variant: 2, loops: 'UDU' };
  it.each([
    ['step 1', cholesky, {}, (t) => 3 * t - 2, (t) => 3 * t - 2],
    ['step 2, down', triangularInverse, { variant: 2, loop: 'D' }, (t) => 3 * t - 3, (t) => 2 * t - 1],
    [
      'step 2, up',
      triangularInverse,
      { variant: 2, loop: 'U' },
      (t) => t * t - 2 * t + 3,
      (t) => (t * t - t) / 2 + 2,
    ],
    ['step 3', triangularProduct, {}, (t) => 3 * t - 2, (t) => t],
    [
      'all steps with barriers',
      inverse,
      { ...listing, pipelined: false },
      (t) => 9 * t - 7,
      (t) => 6 * t - 3,
    ],
    // The thesis prints 9t - 9 in place, which its listing does not give.
    ['all steps pipelined', inverse, listing, (t) => 9 * t - 7, (t) => 5 * t - 2],
  ])('%s, in place and out of place', (_, algorithm, options, inPlace, outOfPlace) => {
    const graphs = SIZES.map((t) => graphOf(algorithm, t, options));
    expect(graphs.map((graph) => criticalPath(graph, 'unit'))).toEqual(SIZES.map(inPlace));
    expect(graphs.map((graph) => criticalPath(rename(graph), 'unit'))).toEqual(SIZES.map(outOfPlace));
  });
});

describe('the default inverse', () => {
  it.each(SIZES)('has the shortest critical path in flop weights at t = %i', (t) => {
    const all = [1, 2, 3].flatMap((variant) =>
      LOOPS.map((loops) => criticalPath(graphOf(inverse, t, { variant, loops }), 'flops')),
    );
    expect(criticalPath(graphOf(inverse, t), 'flops')).toBe(Math.min(...all));
  });

  it.each([4, 9])('is the three steps with their own defaults at t = %i', (t) => {
    const steps = (builder, a) =>
      [cholesky, triangularInverse, triangularProduct].forEach((step) => step(builder, a));
    expect(graphOf(inverse, t)).toEqual(graphOf(steps, t));
  });
});
