import { describe, expect, it } from 'vitest';
import {
  applyPasses,
  choleskySolve,
  criticalPath,
  GraphBuilder,
  inverse,
  locate,
  lu,
  multiply,
  orderUpdates,
  rename,
  sumByTrees,
  taskLabel,
  triangularMultiply,
} from '../../src/index.js';
import { graphOf } from '../interpret.test-support.js';

const LOOPS = ['UUU', 'UUD', 'UDU', 'UDD', 'DUU', 'DUD', 'DDU', 'DDD'];
const kernelsOf = (graph) => Array.from(graph.operation, (operation) => graph.operations[operation].kernel);

/** `terms` updates of one tile, whose inputs are all there from the start. */
function longSum(terms, commutes = 'sum') {
  const builder = new GraphBuilder();
  const a = builder.grid('A', terms + 1, 1);
  for (let k = 1; k <= terms; k++) builder.add('term', { reads: a.at(k, 0), updates: a.at(0, 0), commutes });
  return builder.build();
}

describe('marks', () => {
  it('are on every product that the algorithms add to a tile, and on nothing else', () => {
    const builder = new GraphBuilder();
    const [A, B, C, P] = ['A', 'B', 'C', 'P'].map((name) => builder.grid(name, 4, 4));
    for (const variant of [1, 2, 3]) inverse(builder, A, { variant });
    lu(builder, { A, P });
    choleskySolve(builder, A, B);
    triangularMultiply(builder, A, B);
    multiply(builder, A, B, C);
    const graph = builder.build();
    const adds = (kernel, task) =>
      ['gemm', 'syrk'].includes(kernel) && graph.access[graph.operandStart[task + 1] - 1] === 1;
    expect([...graph.marks]).toEqual(kernelsOf(graph).map((kernel, task) => (adds(kernel, task) ? 2 : 0)));
  });

  it('change nothing else in a graph, and a graph without them passes through', () => {
    const { marks, ...rest } = longSum(4);
    const unmarked = longSum(4, false);
    expect(marks).toHaveLength(4);
    expect(unmarked).toStrictEqual(rest);
    expect(orderUpdates(unmarked)).toBe(unmarked);
    expect(sumByTrees(unmarked)).toBe(unmarked);
  });

  it.each([
    [{ updates: 3, commutes: 'yes' }, /commutes must be one of/],
    [{ updates: [3, 7], commutes: true }, /updates 2 and writes 0/],
    [{ updates: 3, writes: 7, commutes: 'sum' }, /updates 1 and writes 1/],
    [{ reads: 3, commutes: true }, /must update one tile/],
  ])('are refused on %j', (task, message) => {
    const builder = new GraphBuilder();
    builder.grid('A', 2, 1);
    expect(() => builder.add('f', task)).toThrow(message);
    expect(builder.build().tasks).toBe(0);
  });
});

describe('orderUpdates', () => {
  const schemes = [1, 2, 3].flatMap((variant) =>
    [true, false].flatMap((pipelined) => [false, true].map((renames) => ({ variant, pipelined, renames }))),
  );
  it.each(schemes)('takes the inverse from UUU to the best of the eight loop orders: %j', (scheme) => {
    const { variant, pipelined, renames } = scheme;
    for (const t of [1, 2, 3, 4, 5, 6, 7, 9, 12, 16]) {
      const plain = LOOPS.map((loops) => graphOf(inverse, t, { variant, pipelined, loops }));
      const byHand = renames ? plain.map((graph) => rename(graph)) : plain;
      for (const weights of ['unit', 'flops']) {
        const best = Math.min(...byHand.map((graph) => criticalPath(graph, weights)));
        const together = applyPasses(plain[0], { order: true, rename: renames, weights });
        for (const graph of [orderUpdates(byHand[0], { weights }), together])
          expect(criticalPath(graph, weights), `t = ${t}, ${weights}`).toBeLessThanOrEqual(best);
      }
    }
  });

  it('finds an order that is neither up nor down', () => {
    const builder = new GraphBuilder();
    const a = builder.grid('A', 4, 1);
    for (const k of [1, 2, 3]) builder.add('make', { writes: a.at(k, 0) });
    for (const k of [1, 2, 3])
      builder.add('term', { reads: a.at(k, 0), updates: a.at(0, 0), commutes: true });
    const ordered = orderUpdates(builder.build(), { weights: [2, 3, 1, 1, 1, 1] });
    expect([3, 4, 5].map((task) => taskLabel(ordered, task).at(-4))).toEqual(['3', '1', '2']);
  });

  it('lets an update go first if a long task waits to overwrite its input', () => {
    const builder = new GraphBuilder();
    const a = builder.grid('A', 4, 1);
    for (const k of [1, 2, 3])
      builder.add('term', { reads: a.at(k, 0), updates: a.at(0, 0), commutes: true });
    builder.add('long', { updates: a.at(3, 0) });
    const weights = { term: 1, long: 10 };
    expect(criticalPath(orderUpdates(builder.build(), { weights }), weights)).toBe(11);
  });
});

describe('sumByTrees', () => {
  it.each([1, 2, 3, 6, 12])('adds 2^%i terms in as many levels', (levels) => {
    const weights = { term: 6, addPartial: 1 };
    const graph = sumByTrees(longSum(2 ** levels), { weights });
    expect(criticalPath(graph, weights)).toBe(6 + levels);
    expect(graph.spares.length).toBe(2 ** levels - 1);
  });

  it('shares a long sum between the spares that it may have', () => {
    const weights = { term: 6, addPartial: 1 };
    expect(criticalPath(sumByTrees(longSum(64), { weights, maxTiles: 3 }), weights)).toBe(16 * 6 + 2);
  });

  it('makes no tree that would not shorten the path', () => {
    const sum = longSum(2);
    expect(sumByTrees(sum, { weights: { term: 1, addPartial: 1 } })).toBe(sum);
    const products = longSum(8, true);
    expect(sumByTrees(products)).toBe(products);
  });

  it.each([4, 20, Infinity])('adds only tiles of one shape, with %d spares', (maxTiles) => {
    const graph = sumByTrees(graphOf(inverse, 8, { pipelined: false }), { maxTiles });
    const shape = (handle) => [locate(graph, handle >> 2).row === 7, locate(graph, handle >> 2).col === 7];
    expect(kernelsOf(graph)).toContain('addPartial');
    kernelsOf(graph).forEach((kernel, task) => {
      const [part, sum] = graph.operands.subarray(graph.operandStart[task]);
      if (kernel === 'addPartial') expect(shape(part)).toEqual(shape(sum));
    });
  });

  it('refuses a bad cap, and weights that leave an addition unweighed', () => {
    expect(() => sumByTrees(longSum(2), { maxTiles: -1 })).toThrow(/maxTiles must be/);
    expect(() => sumByTrees(longSum(2), { weights: [1, 1] })).toThrow(/addPartial/);
    expect(() => sumByTrees(longSum(2), { weights: { term: 1 } })).toThrow(/addPartial/);
    expect(() => applyPasses(longSum(2), { order: true, rename: true, weights: [1, 1] })).toThrow(
      /each kernel/,
    );
  });
});
