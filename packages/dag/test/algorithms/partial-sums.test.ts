import { adjoint, product, random } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { Access, criticalPath, GraphBuilder, multiply } from '../../src/index.js';
import { interpret, seeded } from '../interpret.test-support.js';

function graphOf({ rows, terms, cols, runs, ...options }) {
  const builder = new GraphBuilder();
  const [a, b, c] = [
    builder.grid('A', rows, terms),
    builder.grid('B', terms, cols),
    builder.grid('C', rows, cols),
  ];
  const partials = runs > 1 ? builder.grid('P', (runs - 1) * rows, cols) : undefined;
  multiply(builder, a, b, c, { ...options, partials });
  return builder.build();
}

function kernel({ kernel: name, args }, operands, tiles) {
  const [x, y] = operands.map(({ tile }) => tiles[tile]);
  const { tile, access } = operands.at(-1);
  expect(['gemm', 'axpby']).toContain(name);
  tiles[tile] = (access === Access.write ? 0 : tiles[tile]) + (name === 'gemm' ? args.alpha * x * y : x);
}

/** C by columns, and the plain product. C starts as sevens, and the partial sums as NaN. */
function multiplied(how, seed = 1) {
  const { rows, terms, cols, runs } = how;
  const [a, b] = [random({ rows, cols: terms, seed: 1 }), random({ rows: terms, cols, seed: 2 })];
  const inputs = [...adjoint(a).data, ...adjoint(b).data];
  const initial = [...inputs, ...Array(rows * cols).fill(7), ...Array((runs - 1) * rows * cols).fill(NaN)];
  const tiles = interpret(graphOf(how), initial, kernel, seeded(seed));
  return { c: tiles.slice(inputs.length, inputs.length + rows * cols), exact: adjoint(product(a, b)).data };
}

const CASES = [1, 2, 3, 5, 8, 11].flatMap((runs) =>
  [false, true].flatMap((accumulate) => [false, true].map((lower) => ({ runs, accumulate, lower }))),
);

it.each(CASES)('sums 11 terms with %j', (options) => {
  const { c, exact } = multiplied({ rows: 3, terms: 11, cols: 3, alpha: -2, ...options });
  exact.forEach((value, k) => {
    if (options.lower && k % 3 < Math.floor(k / 3)) expect(c[k]).toBe(7);
    else expect(c[k]).toBeCloseTo((options.accumulate ? 7 : 0) - 2 * value, 12);
  });
});

it('gives the same bits in any order that the edges allow', () => {
  const how = { rows: 2, terms: 23, cols: 3, runs: 6 };
  for (let seed = 2; seed < 12; seed++) expect(multiplied(how, 1000 * seed).c).toEqual(multiplied(how).c);
});

it.each([1, 2, 8, 64])('has the path of one run and a binary tree, with %i runs', (runs) => {
  const graph = graphOf({ rows: 1, terms: 64, cols: 1, runs });
  expect(criticalPath(graph, 'unit')).toBe(64 / runs + Math.log2(runs));
  expect(graph.tasks).toBe(64 + runs - 1);
});

it('lists no task above the diagonal', () => {
  expect(graphOf({ rows: 4, terms: 5, cols: 4, runs: 1, lower: true }).tasks).toBe(10 * 5);
});

it.each([
  ['is no whole stack', 3, 2],
  ['is too wide', 2, 3],
  ['makes more runs than terms', 8, 2],
])('refuses room that %s', (_, rows, cols) => {
  const builder = new GraphBuilder();
  const [a, b, c] = [builder.grid('A', 2, 4), builder.grid('B', 4, 2), builder.grid('C', 2, 2)];
  const partials = builder.grid('P', rows, cols);
  expect(() => multiply(builder, a, b, c, { partials })).toThrow(expect.objectContaining({ code: 'SHAPE' }));
});
