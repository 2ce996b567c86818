import { describe, expect, it } from 'vitest';
import { applyBand, bandReduction, criticalPath, GraphBuilder, taskWeights, toBand } from '../src/index.js';

function setUp(kind, options, slots?) {
  const reduction = bandReduction(kind, options);
  const t = Math.ceil(options.order / reduction.tile);
  const builder = new GraphBuilder();
  const a = builder.grid('A', t, t);
  const [V, T, U] = ['V', 'T', 'U'].map((name) => builder.grid(name, t, slots ?? reduction.panels.length));
  return { builder, a, grids: { V, T, U }, reduction };
}

function graphOf(kind, options) {
  const { builder, a, grids, reduction } = setUp(kind, options);
  toBand(builder, a, grids, reduction);
  return builder.build();
}

describe('the reduction to a band', () => {
  // A panel needs the whole of the update before it, so each adds one QR step: a GEQRT, its update, and a chain.
  it.each([
    ['ts', 12],
    ['tt', 6],
  ])(
    'of a general matrix by a flat tree with %s kernels takes its panels one after another',
    (kernels, update) => {
      const step = (rows) => 4 + 6 + update * (rows - 1);
      for (const t of [2, 3, 7, 12]) {
        let path = 4;
        for (let rows = t; rows > 1; rows--) path += step(rows) + step(rows - 1);
        expect(criticalPath(graphOf('general', { order: t, tree: 'flat', kernels }), 'flops')).toBe(path);
      }
    },
  );

  it.each([
    ['hermitian', 4],
    ['general', 8],
  ])('of a %s matrix takes %i/3 n³ flops with any tree, and Greedy has the shorter path', (kind, thirds) => {
    const t = 40;
    const graphs = [{ tree: 'flat', kernels: 'ts' }, { tree: 'greedy' }].map((how) =>
      graphOf(kind, { order: t, ...how }),
    );
    for (const graph of graphs) {
      const work = taskWeights(graph, 'flops').reduce((sum, weight) => sum + weight);
      expect(Math.abs(work / (thirds * t ** 3) - 1)).toBeLessThan(2 / t);
    }
    expect(criticalPath(graphs[1], 'flops')).toBeLessThan(criticalPath(graphs[0], 'flops') / 3);
  });

  it('refuses panels that straddle tiles, and products with reflectors that were not kept', () => {
    expect(() => bandReduction('general', { order: 20, tile: 8, width: 3 })).toThrow(/divides the tile/);
    const { builder, a, grids, reduction } = setUp('general', { order: 6 }, 2);
    expect(() => applyBand(builder, grids, a, reduction)).toThrow(/holds 2 of the 11 panels/);
  });
});
