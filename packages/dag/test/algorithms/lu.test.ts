import { expect, it } from 'vitest';
import { criticalPath, GraphBuilder, lu, luInverse, luSolve, taskWeights } from '../../src/index.js';
import { interpret, seeded } from '../interpret.test-support.js';

function graphOf(rows, cols, list) {
  const builder = new GraphBuilder();
  const grids = { A: builder.grid('A', rows, cols), P: builder.grid('P', rows, cols) };
  list(builder, grids, builder.grid('B', rows, cols));
  return builder.build();
}

const count = (graph, name) => graph.operation.filter((k) => graph.operations[k].kernel === name).length;

/** The kernels on tiles of one number. A tile of pivots holds how far down the pivot lay. */
function scalarKernel({ kernel, args }, operands, tiles) {
  const [a, b, c] = operands.map(({ tile }) => tile);
  const exchange = (i, k) => ([tiles[i], tiles[k]] = [tiles[k], tiles[i]]);
  if (kernel === 'gemm') tiles[c] += args.alpha * tiles[a] * tiles[b];
  else if (kernel === 'trsm') tiles[b] /= args.unit ? 1 : tiles[a];
  else if (kernel === 'swap') {
    const other = operands.slice(2).find((_, k) => (args.from ?? 1) + k * (args.step ?? 1) === tiles[a]);
    if (other) exchange(b, other.tile);
  } else {
    const panel = operands.slice(0, -1).map(({ tile }) => tile);
    const sizes = panel.map((tile) => Math.abs(tiles[tile]));
    const best = (tiles[operands.at(-1).tile] = sizes.indexOf(Math.max(...sizes)));
    exchange(a, panel[best]);
    for (const tile of panel.slice(1)) tiles[tile] /= tiles[a];
  }
}

it.each([1, 2, 5, 9])('has the tasks, flops and critical path of the listing on %i tiles a side', (t) => {
  const graph = graphOf(t, t, (builder, grids) => lu(builder, grids));
  const counts = ['getrf', 'swap', 'trsm', 'gemm'].map((name) => count(graph, name));
  expect(counts).toEqual([t, t * (t - 1), (t * (t - 1)) / 2, ((t - 1) * t * (2 * t - 1)) / 6]);
  expect(taskWeights(graph, 'flops').reduce((sum, weight) => sum + weight)).toBe(2 * t ** 3);
  // Every panel, with a solve and a product between each two.
  expect(criticalPath(graph, 'flops')).toBe(2 * t + (3 * t * (t - 1)) / 2 + 9 * (t - 1));
});

it.each([
  [3, 5, 9, 11],
  [5, 3, 3, 11],
])('factors %i x %i tiles', (rows, cols, trsm, gemm) => {
  const graph = graphOf(rows, cols, (builder, grids) => lu(builder, grids));
  expect(['getrf', 'trsm', 'gemm'].map((name) => count(graph, name))).toEqual([3, trsm, gemm]);
});

it.each(['solve', 'adjoint', 'inverse'])('gives the same %s in any order and in any groups', (what) => {
  const t = 7;
  const random = seeded(3);
  const a = Array.from({ length: t * t }, () => random() - 0.5);
  const identity = a.map((_, k) => (k % (t + 1) ? 0 : 1));
  const [first, ...others] = [1, 1, 2, 3, 9].map((groups) => {
    const graph = graphOf(t, t, (builder, grids, b) => {
      lu(builder, grids, { groups });
      if (what === 'inverse') luInverse(builder, grids, b, { groups });
      else luSolve(builder, grids, b, { groups, adjoint: what === 'adjoint' });
    });
    return interpret(graph, [...a, ...a.map(() => NaN), ...identity], scalarKernel, random).slice(2 * t * t);
  });
  for (const other of others) expect(other).toEqual(first);
  identity.forEach((entry, at) => {
    const [i, j] = [at % t, Math.floor(at / t)];
    let sum = 0;
    for (let k = 0; k < t; k++) sum += a[what === 'adjoint' ? k + i * t : i + k * t] * first[k + j * t];
    expect(sum).toBeCloseTo(entry, 11);
  });
});

it('refuses grids that do not fit, and groups that are no count', () => {
  const refuses = (code, list) =>
    expect(() => graphOf(3, 3, list)).toThrow(expect.objectContaining({ code }));
  refuses('SHAPE', (builder, { A }) => lu(builder, { A, P: builder.grid('Q', 2, 2) }));
  refuses('SHAPE', (builder, grids) => luSolve(builder, grids, builder.grid('C', 2, 1)));
  refuses('SHAPE', (builder, grids) => luInverse(builder, grids, builder.grid('C', 3, 2)));
  for (const groups of [0, 1.5, NaN]) refuses('OPTION', (builder, grids) => lu(builder, grids, { groups }));
});
