import { expect, it } from 'vitest';
import { eliminationList, qrSteps, taskWeights } from '../../src/index.js';
import { factored, pathOf, tallShapes, TREES } from './graphs.test-support.js';

it('FlatTree follows its formulas with both families of kernels', () => {
  for (const [p, q] of tallShapes(12)) {
    expect(pathOf('flat', p, q)).toBe(q === 1 ? 2 * p + 2 : p === q ? 22 * p - 24 : 6 * p + 16 * q - 22);
    expect(pathOf('flat', p, q, { kernels: 'ts' })).toBe(
      q === 1 ? 6 * p - 2 : p === q ? 30 * p - 34 : 12 * p + 18 * q - 32,
    );
  }
});

it.each(TREES)('%s has the total weight 6pq² − 2q³', (tree) => {
  for (const options of [{ kernels: 'tt' }, { kernels: 'ts' }, { domain: 3 }]) {
    for (const [p, q] of tallShapes(9)) {
      const { builder } = factored(qrSteps(eliminationList(tree, p, q, options), options), p, q);
      const work = taskWeights(builder.build(), 'flops').reduce((sum, weight) => sum + weight, 0);
      expect(work).toBe(6 * p * q * q - 2 * q ** 3);
    }
  }
});
