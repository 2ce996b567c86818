import { describe, expect, it } from 'vitest';
import { criticalPath, GraphBuilder, inverse, locate, rename, taskLabel } from '../../src/index.js';
import { graphOf, hashKernel, interpret, randomProgram, seeded } from '../interpret.test-support.js';

describe('rename', () => {
  it('keeps the results of random graphs, within the cap and with no longer a path', () => {
    const random = seeded(3);
    for (let trial = 0; trial < 100; trial++) {
      const { graph, initial, expected } = randomProgram(random);
      for (const maxTiles of [0, 1, 3, 8, Infinity]) {
        const once = rename(graph, { maxTiles });
        expect(once.spares.length).toBeLessThanOrEqual(maxTiles);
        expect(criticalPath(once, 'unit')).toBeLessThanOrEqual(criticalPath(graph, 'unit'));
        expect(interpret(once, initial, hashKernel, random)).toEqual(expected);
        expect(interpret(rename(once, { maxTiles }), initial, hashKernel, random)).toEqual(expected);
      }
    }
  });

  it('spends a single spare on the longest path', () => {
    const builder = new GraphBuilder();
    const a = builder.grid('A', 3, 1);
    ['short', 'long', 'short'].forEach((kernel, i) => {
      builder.add(kernel, { reads: a.at(i, 0) });
      builder.add(kernel, { updates: a.at(i, 0) });
    });
    const weights = { short: 3, long: 5 };
    const renamed = rename(builder.build(), { maxTiles: 1, weights });
    expect(criticalPath(renamed, weights)).toBe(6);
    expect(locate(renamed, 3)).toEqual({ grid: 'A', row: 1, col: 0 });
    expect([3, 4].map((task) => taskLabel(renamed, task))).toEqual([
      'long spare(0)',
      'copy A(1,0) <- spare(0)',
    ]);
  });

  it('uses a spare again after a barrier', () => {
    const builder = new GraphBuilder();
    const a = builder.grid('A', 5, 1);
    for (let i = 0; i < 4; i++) {
      builder.add('f', { reads: a.at(i, 0) });
      builder.add('f', { updates: a.at(i, 0) });
      builder.barrier();
    }
    const renamed = rename(builder.build());
    expect(renamed.spares.length).toBe(1);
    expect(criticalPath(renamed, 'unit')).toBe(4);
  });

  it.each([3, 12, 30, Infinity])('copies only between tiles of one shape, with %d spares', (maxTiles) => {
    const graph = rename(graphOf(inverse, 8, { variant: 2, pipelined: false }), { maxTiles });
    const shape = (tile) => [locate(graph, tile).row === 7, locate(graph, tile).col === 7];
    expect(graph.spares.length).toBeGreaterThan(0);
    graph.sources.forEach((source, k) => {
      if (source >= 0) expect(shape(source)).toEqual(shape(graph.operands[k] >> 2));
    });
    graph.operation.forEach((operation, task) => {
      const [from, to] = graph.operands.subarray(graph.operandStart[task]);
      if (graph.operations[operation].kernel === 'copy') expect(shape(from >> 2)).toEqual(shape(to >> 2));
    });
  });

  it.each([-1, 1.5, NaN, '3'])('refuses the cap %s', (maxTiles) => {
    expect(() => rename(graphOf(inverse, 2), { maxTiles })).toThrow(/maxTiles must be/);
  });
});
