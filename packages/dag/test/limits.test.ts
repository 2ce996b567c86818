import { expect, it, vi } from 'vitest';
import * as dag from '../src/index.js';

const square = (g, t, name = 'A') => g.grid(name, t, t);
const qrOf = (g, t) => ({
  grids: { A: square(g, t), T: square(g, t, 'T'), U: square(g, t, 'U') },
  steps: dag.qrSteps(dag.eliminationList('binary', t, t)),
});

const ALGORITHMS = {
  cholesky: (g, t) => dag.cholesky(g, square(g, t)),
  inverse: (g, t) => dag.inverse(g, square(g, t), { pipelined: false }),
  triangularInverse: (g, t) => dag.triangularInverse(g, square(g, t)),
  triangularProduct: (g, t) => dag.triangularProduct(g, square(g, t)),
  triangularSolve: (g, t) => dag.triangularSolve(g, square(g, t), g.grid('B', t, 3)),
  multiply: (g, t) => dag.multiply(g, g.grid('A', 2, t), square(g, t, 'B'), g.grid('C', 2, t)),
  qr(g, t) {
    const { grids, steps } = qrOf(g, t);
    dag.qr(g, grids, steps);
  },
  applyQ(g, t) {
    const { grids, steps } = qrOf(g, t);
    dag.applyQ(g, grids, g.grid('C', t, 3), steps, { identity: true });
  },
};

it.each(Object.keys(ALGORITHMS))('%s announces as many tasks as it adds', (name) => {
  for (const t of [1, 2, 5, 8]) {
    const builder = new dag.GraphBuilder();
    const announce = vi.spyOn(builder, 'announce');
    ALGORITHMS[name](builder, t);
    expect(announce.mock.calls[0]).toEqual([builder.build().tasks]);
  }
});

it.each([
  ['cholesky', 1000, '167,167,000'],
  ['cholesky', 100000, '166,671,666,700,000'],
  ['inverse', 400, '32,240,402'],
  ['multiply', 10000, '200,000,000'],
  ['qr', 1000, 'at least 333,833,500'],
])('refuses %s on %i tiles a side before adding a task', (name, t, count) => {
  const builder = new dag.GraphBuilder();
  const add = vi.spyOn(builder, 'add');
  expect(() => ALGORITHMS[name](builder, t)).toThrow(
    expect.objectContaining({ code: 'TOO_LARGE', message: expect.stringContaining(`have ${count} tasks`) }),
  );
  expect(add).not.toHaveBeenCalled();
});

it('sees a change to arguments that are used again', () => {
  const builder = new dag.GraphBuilder();
  const args = { step: 0 };
  for (; args.step < 2; args.step++) builder.add('f', { args });
  expect(builder.build().operations.map(({ args }) => args.step)).toEqual([0, 1]);
});
