import { expect, it } from 'vitest';
import { cholesky, criticalPath, GraphBuilder } from '../../src/index.js';

function graphOf(t, options) {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', t, t), options);
  return builder.build();
}

const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((x, y) => x + y, 0);

// Each step takes as long as its longest chain. POTRF weighs 1, TRSM and SYRK 3, and GEMM 6.
const PATHS = {
  // Along row i, each tile after the first waits for the one before it, and then needs a GEMM and a TRSM.
  bordered: (t) => sum(t, (i) => (i > 0 ? 3 + 9 * (i - 1) : 0) + 3 * i + 1),
  'left-looking': (t) => sum(t, (j) => 3 * j + 1 + (j < t - 1 ? 6 * j + 3 : 0)),
  'right-looking': (t) => sum(t, (k) => [1, 1 + 3 + 3][t - 1 - k] ?? 1 + 3 + 6),
};

it.each(Object.keys(PATHS))('forks and joins at each step of the %s order', (order) => {
  for (let t = 2; t <= 12; t++) {
    expect(criticalPath(graphOf(t, { order, barriers: 'fork-join' }), 'flops')).toBe(PATHS[order](t));
    expect(criticalPath(graphOf(t, { order }), 'flops')).toBe(9 * t - 10);
  }
});

it('lists no barrier first, last or beside another', () => {
  for (const order of Object.keys(PATHS)) {
    const { operation, operations } = graphOf(4, { order, barriers: 'fork-join' });
    const marks = [...operation].map((k) => (operations[k].kernel === 'barrier' ? '|' : 'x')).join('');
    expect(marks).toMatch(/^x+(\|x+)+$/);
  }
});

it("refuses the right-looking order's barriers in another", () => {
  expect(() => graphOf(3, { order: 'bordered', barriers: 'sync2' })).toThrow(/right-looking.*fork-join/);
  expect(() => graphOf(3, { barriers: true })).toThrow(/barriers/);
});
