import { describe, expect, it } from 'vitest';
import { cholesky, choleskySolve, GraphBuilder, inverse, rename, triangularSolve } from '../../src/index.js';
import { graphOf, interpret, seeded } from '../interpret.test-support.js';

const KERNELS = {
  potrf: (_, a) => Math.sqrt(a),
  trtri: (_, a) => 1 / a,
  lauum: (_, a) => a * a,
  trsm: ({ alpha }, t, b) => (alpha * b) / t,
  trmm: ({ alpha }, t, b) => alpha * t * b,
  syrk: ({ alpha }, a, c) => c + alpha * a * a,
  gemm: ({ alpha }, a, b, c) => c + alpha * a * b,
};

function scalarKernel({ kernel, args }, operands, tiles) {
  tiles[operands.at(-1).tile] = KERNELS[kernel](args, ...operands.map(({ tile }) => tiles[tile]));
}

const random = seeded(7);
const matrix = (rows, cols, entry) =>
  Array.from({ length: rows * cols }, (_, k) => entry(k % rows, Math.floor(k / rows)));

// Positive definite: the identity plus a Cauchy matrix. NaN shows any use of the wrong triangle.
const n = 7;
const entry = (i, j) => Number(i === j) + 4 / (i + j + 1);
const lower = matrix(n, n, (i, j) => (i >= j ? entry(i, j) : NaN));

/** The largest entry of left·right − expected. */
function residual(rows, cols, left, right, expected) {
  const sum = (i, j) => matrix(rows, 1, (k) => left(i, k) * right(k, j)).reduce((x, y) => x + y);
  return Math.max(...matrix(rows, cols, (i, j) => Math.abs(sum(i, j) - expected(i, j))));
}

describe('on tiles of one number, in random orders', () => {
  it.each([
    ['bordered', 'U'],
    ['bordered', 'D'],
    ['left-looking', 'U'],
    ['left-looking', 'D'],
    ['right-looking', 'U'],
  ])('%s Cholesky with loop %s factors', (order, loop) => {
    const tiles = interpret(graphOf(cholesky, n, { order, loop }), lower, scalarKernel, random);
    const l = (i, j) => (i >= j ? tiles[i + j * n] : 0);
    expect(residual(n, n, l, (i, j) => l(j, i), entry)).toBeLessThan(1e-14);
  });

  const loopOrders = ['UUU', 'UUD', 'UDU', 'UDD', 'DUU', 'DUD', 'DDU', 'DDD'];
  it.each([1, 2, 3].flatMap((variant) => loopOrders.map((loops) => [variant, loops])))(
    'variant %i with loops %s inverts, to the same bits with barriers or renaming',
    (variant, loops) => {
      const results = [true, false].flatMap((pipelined) => {
        const graph = graphOf(inverse, n, { variant, loops, pipelined });
        const renamed = [1, 4, 15, Infinity].map((maxTiles) => rename(graph, { maxTiles }));
        return [graph, ...renamed].map((each) => interpret(each, lower, scalarKernel, random));
      });
      const x = (i, j) => results[0][Math.max(i, j) + Math.min(i, j) * n];
      expect(residual(n, n, entry, x, (i, j) => Number(i === j))).toBeLessThan(1e-14);
      for (const result of results) expect(result).toEqual(results[0]);
    },
  );

  const rhs = (i, j) => Math.sin(1 + i + 10 * j);

  it.each([
    ['lower', false],
    ['lower', true],
    ['upper', false],
    ['upper', true],
  ])('solves with the leading %s triangle, adjoint %s', (triangle, adjoint) => {
    const inside = (i, j) => i < 4 && j < 4 && (triangle === 'lower' ? i >= j : i <= j);
    const t = (i, j) => (inside(i, j) ? 2 * Number(i === j) + Math.cos(i + 3 * j) : 0);
    const builder = new GraphBuilder();
    triangularSolve(builder, builder.grid('T', 6, 5), builder.grid('B', 4, 3), { triangle, adjoint });
    const initial = [...matrix(6, 5, (i, j) => (inside(i, j) ? t(i, j) : NaN)), ...matrix(4, 3, rhs)];
    const x = interpret(builder.build(), initial, scalarKernel, random).slice(30);
    expect(residual(4, 3, adjoint ? (i, j) => t(j, i) : t, (i, j) => x[i + 4 * j], rhs)).toBeLessThan(1e-14);
  });

  it('factors and solves in one graph', () => {
    const builder = new GraphBuilder();
    const a = builder.grid('A', n, n);
    cholesky(builder, a);
    choleskySolve(builder, a, builder.grid('B', n, 2));
    const x = interpret(builder.build(), [...lower, ...matrix(n, 2, rhs)], scalarKernel, random).slice(n * n);
    expect(residual(n, 2, entry, (i, j) => x[i + n * j], rhs)).toBeLessThan(1e-14);
  });
});

describe('bad input', () => {
  it.each([
    [/must be square/, (g) => inverse(g, g.grid('B', 2, 3))],
    [/order must be/, (g, a) => cholesky(g, a, { order: 'up' })],
    [/loop must be/, (g, a) => cholesky(g, a, { loop: 'u' })],
    [/cannot run down/, (g, a) => cholesky(g, a, { order: 'right-looking', loop: 'D' })],
    [/variant must be/, (g, a) => inverse(g, a, { variant: 4 })],
    [/three letters/, (g, a) => inverse(g, a, { loops: 'UD' })],
    [/pipelined must be/, (g, a) => inverse(g, a, { pipelined: 'no' })],
    [/only 3 x 3/, (g, a) => triangularSolve(g, a, g.grid('B', 4, 1))],
    [/triangle must be/, (g, a) => triangularSolve(g, a, g.grid('B', 3, 1), { triangle: 'L' })],
    [/cannot be both/, (g, a) => triangularSolve(g, a, a)],
    [/but A has 3/, (g, a) => choleskySolve(g, a, g.grid('B', 2, 1))],
  ])('is refused before any task is added: %s', (message, act) => {
    const builder = new GraphBuilder();
    expect(() => act(builder, builder.grid('A', 3, 3))).toThrow(message);
    expect(builder.build().tasks).toBe(0);
  });
});
