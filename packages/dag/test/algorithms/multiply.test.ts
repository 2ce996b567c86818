import { adjoint, product, random } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { Access, GraphBuilder, multiply } from '../../src/index.js';
import { interpret, seeded } from '../interpret.test-support.js';

const CASES = Array.from({ length: 8 }, (_, bits) => ({
  adjointA: Boolean(bits & 1),
  adjointB: Boolean(bits & 2),
  accumulate: Boolean(bits & 4),
}));

it.each(CASES)('multiplies 1 x 1 tiles with %j', (options) => {
  const [a, b] = [random({ rows: 3, cols: 4, seed: 1 }), random({ rows: 4, cols: 2, seed: 2 })];
  const stored = [options.adjointA ? adjoint(a) : a, options.adjointB ? adjoint(b) : b];
  const builder = new GraphBuilder();
  const [A, B] = stored.map(({ rows, cols }, k) => builder.grid('AB'[k], rows, cols));
  multiply(builder, A, B, builder.grid('C', 3, 2), { ...options, alpha: -2 });

  const gemm = ({ args }, [x, y, z], tiles) => {
    expect(args).toEqual({ alpha: -2, adjointA: options.adjointA, adjointB: options.adjointB });
    tiles[z.tile] =
      (z.access === Access.write ? 0 : tiles[z.tile]) + args.alpha * tiles[x.tile] * tiles[y.tile];
  };
  const initial = [...stored.flatMap((matrix) => [...adjoint(matrix).data]), ...new Array(6).fill(7)];
  const c = interpret(builder.build(), initial, gemm, seeded(1)).slice(-6);
  adjoint(product(a, b)).data.forEach((value, k) =>
    expect(c[k]).toBeCloseTo((options.accumulate ? 7 : 0) - 2 * value, 13),
  );
});

it('refuses shapes that do not agree', () => {
  const builder = new GraphBuilder();
  const [a, b, c] = ['A', 'B', 'C'].map((name) => builder.grid(name, 2, 3));
  expect(() => multiply(builder, a, b, c)).toThrow('Cannot multiply 2 x 3 tiles times 2 x 3 into 2 x 3.');
});
