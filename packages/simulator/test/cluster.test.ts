import { cholesky, eliminationList, GraphBuilder, qr, qrSteps } from '@tilewise/dag';
import { expect, it } from 'vitest';
import { simulateCluster } from '../src/index.js';

const network = { weights: 'flops', latency: 2, bandwidth: 10, bytes: () => 50 };

function choleskyGraph(t) {
  const graph = new GraphBuilder();
  cholesky(graph, graph.grid('A', t, t));
  return graph.build();
}

it('takes the work on one processor, and the critical path on one large node', () => {
  const on = (processors) => simulateCluster(choleskyGraph(5), { ...network, grid: [1, 1], processors });
  expect(on(1)).toEqual({ makespan: 125, messages: 0, bytes: 0 });
  expect(on(100).makespan).toBe(9 * 5 - 10);
});

it('delays a chain by each crossing', () => {
  // POTRF on node 0, then TRSM, SYRK and POTRF on node 1.
  const result = simulateCluster(choleskyGraph(2), { ...network, grid: [2, 1], processors: 1 });
  expect(result).toEqual({ makespan: 1 + (2 + 50 / 10) + 3 + 3 + 1, messages: 1, bytes: 50 });
});

it('sends only a few triangles for a tall QR with the hierarchical tree', () => {
  const graph = new GraphBuilder();
  const [A, T, U] = ['A', 'T', 'U'].map((name) => graph.grid(name, 400, 1));
  qr(graph, { A, T, U }, qrSteps(eliminationList('hierarchical:4', 400, 1, { domain: 100 })));
  const parts = [];
  simulateCluster(graph.build(), {
    ...network,
    grid: [4, 1],
    processors: 1,
    bytes: (handle) => parts.push(handle & 3),
  });
  expect(new Set(parts)).toEqual(new Set([1]));
  expect(parts.length).toBeLessThanOrEqual(2 * 3);
});
