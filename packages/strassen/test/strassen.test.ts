import { criticalPath, GraphBuilder } from '@tilewise/dag';
import { describe, expect, it } from 'vitest';
import { choose, cost, strassen } from '../src/index.js';

function build({ rows, terms, cols }, scheme) {
  const graph = new GraphBuilder();
  strassen(
    graph,
    graph.grid('A', rows, terms),
    graph.grid('B', terms, cols),
    graph.grid('C', rows, cols),
    scheme,
  );
  return graph.build();
}

const cube = (p) => ({ rows: p, terms: p, cols: p });

describe.each(['shared', 'private', 'low-memory'])('%s buffers', (layout) => {
  it.each([0, 1, 2, 3])('cost what the model says at %i levels', (levels) => {
    for (const shape of [cube(8), { rows: 16, terms: 8, cols: 24 }]) {
      const graph = build(shape, { levels, layout });
      const { tasks, products, workspace, traffic } = cost(shape, { levels, layout });
      const kernels = Array.from(graph.operation, (operation) => graph.operations[operation].kernel);
      const count = (name) => kernels.filter((kernel) => kernel === name).length;
      const inputs = graph.grids.slice(0, 3).reduce((sum, grid) => sum + grid.rows * grid.cols, 0);
      expect([graph.tasks, count('gemm')]).toEqual([tasks, products]);
      expect(3 * (count('add') + count('axpby')) + 7 * count('merge')).toBe(
        traffic.A + traffic.B + traffic.C,
      );
      expect(new Set(graph.operands).size - inputs).toBe(workspace.A + workspace.B + workspace.C);
    }
  });
});

it('has the critical path p/2^r + 5r with private buffers', () => {
  for (const [p, levels] of [
    [4, 1],
    [8, 2],
    [16, 3],
    [32, 4],
  ]) {
    expect(criticalPath(build(cube(p), { levels, layout: 'private' }), 'unit')).toBe(
      p / 2 ** levels + 5 * levels,
    );
  }
});

it('refuses tile counts that do not halve', () => {
  expect(() => build(cube(6), { levels: 2 })).toThrow('multiples of 4');
  expect(() => build(cube(4), { levels: -1 })).toThrow('not -1');
});

describe('choose', () => {
  const productSeconds = ({ rows, terms, cols }) => (2 * rows * terms * cols) / 9e10;
  const pick = (n, more) =>
    choose(cube(n), {
      levels: 'auto',
      tile: 512,
      threads: 2,
      maxWorkspace: n * n,
      productSeconds,
      numberSeconds: 4e-10,
      ...more,
    });

  it('recurses only where that pays and fits', () => {
    expect(pick(300).levels).toBe(0);
    expect(pick(8000).levels).toBeGreaterThan(1);
    expect(pick(8000, { numberSeconds: 1e-7 }).levels).toBe(0);
    expect(pick(8000, { maxWorkspace: 1000 }).levels).toBe(0);
  });

  it('spends memory on parallelism only if there are threads to use it', () => {
    expect(pick(4096, { levels: 2, maxWorkspace: Infinity }).layout).toBe('low-memory');
    expect(pick(4096, { levels: 2, maxWorkspace: Infinity, threads: 128 }).layout).toBe('private');
    expect(pick(4096, { levels: 2, maxWorkspace: 5 * 4096 ** 2, threads: 128 }).layout).toBe('shared');
    expect(() => pick(4096, { levels: 2, maxWorkspace: 1000 })).toThrow('maxWorkspace');
  });

  it('pads an awkward size by under 2%', () => {
    for (const n of [8000, 8191, 8193, 9973]) {
      const { tiles, tile } = pick(n, { levels: 3 });
      expect(tiles.rows * tile.rows).toBeGreaterThanOrEqual(n);
      expect(tiles.rows * tile.rows).toBeLessThan(1.02 * n);
    }
  });
});
