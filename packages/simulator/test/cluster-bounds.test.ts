import { distribute, GraphBuilder } from '@tilewise/dag';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bounds, clusterBounds, simulateCluster } from '../src/index.js';
import { choleskyGraph } from './graphs.test-support.js';
import { optimum, randomSchedule } from './valid-schedules.test-support.js';

const ROUNDING = 1e-10;

/** Each task reads some of six tiles and updates others, or is a barrier if it has none. */
function cases(maxLength) {
  const task = fc.record({
    tiles: fc.uniqueArray(fc.nat(5), { maxLength: 3 }),
    updated: fc.integer({ min: 1, max: 2 }),
    weight: fc.constantFrom(0, 0.3, 1, 1, 2, 5),
  });
  return fc
    .record({
      tasks: fc.array(task, { maxLength, size: 'max' }),
      grid: fc.constantFrom([1, 1], [2, 1], [1, 2], [2, 2], [3, 1]),
      processors: fc.integer({ min: 1, max: 2 }),
      latency: fc.constantFrom(0, 0.5, 3),
      bandwidth: fc.constantFrom(2, 50, Infinity),
    })
    .map(({ tasks, ...network }) => {
      const builder = new GraphBuilder();
      const a = builder.grid('A', 3, 2);
      for (const { tiles, updated } of tasks) {
        const handles = tiles.map((k) => a.at(k % 3, Math.floor(k / 3)));
        if (tiles.length === 0) builder.barrier();
        else builder.add('task', { updates: handles.slice(0, updated), reads: handles.slice(updated) });
      }
      const weights = tasks.map(({ tiles, weight }) => (tiles.length > 0 ? weight : 0));
      return {
        graph: builder.build(),
        options: { ...network, weights, bytes: (handle) => 1 + (handle % 7) },
      };
    });
}

/** The model, written out again from the list of messages. */
function problemOf(graph, { grid, processors, weights, latency, bandwidth, bytes }) {
  const { ranks, messages } = distribute(graph, grid);
  const slowest = (wanted) =>
    Math.max(0, ...messages.filter(wanted).map(({ handle }) => latency + bytes(handle) / bandwidth));
  const follows = (task, k) =>
    graph.successors.subarray(graph.successorStart[k], graph.successorStart[k + 1]).includes(task);
  return {
    after: weights.map((_, task) => [...weights.keys()].filter((k) => follows(task, k))),
    places: (task) => Array.from({ length: processors }, (_, k) => (ranks[task] + 1) * processors + k),
    duration: (task) => weights[task],
    release: (task) => slowest(({ producer, before }) => producer < 0 && before === task),
    lag: (task, next) => slowest(({ producer, to }) => producer === task && to === ranks[next]),
    trail: (task) => slowest(({ producer }) => producer === task),
  };
}

it('lies under the exact optimum, which the list schedule does not beat', () => {
  const property = fc.property(cases(7), ({ graph, options }) => {
    const best = optimum(problemOf(graph, options));
    expect(clusterBounds(graph, options).lowerBound).toBeLessThanOrEqual(best + ROUNDING);
    expect(best).toBeLessThanOrEqual(simulateCluster(graph, options).makespan + ROUNDING);
  });
  fc.assert(property, { numRuns: 500, seed: 1 });
});

it('is beaten by no list schedule of a larger graph, and by none that idles on purpose', () => {
  const draws = fc.array(fc.nat(), { minLength: 60, maxLength: 60 });
  const property = fc.property(cases(30), draws, ({ graph, options }, drawn) => {
    const { lowerBound } = clusterBounds(graph, options);
    for (const { makespan } of [
      simulateCluster(graph, options),
      randomSchedule(problemOf(graph, options), drawn),
    ]) {
      expect(lowerBound).toBeLessThanOrEqual(makespan + ROUNDING);
    }
  });
  fc.assert(property, { numRuns: 400, seed: 2 });
});

const network = { weights: 'flops', latency: 2, bandwidth: 10, bytes: () => 50 };

it('counts the messages on a chain', () => {
  // POTRF on node 0, a message of 2 + 50 / 10, then TRSM, SYRK and POTRF on node 1.
  expect(clusterBounds(choleskyGraph(2), { ...network, grid: [2, 1], processors: 1 })).toMatchObject({
    lowerBound: 1 + 7 + 3 + 3 + 1,
    binding: 'path',
    withoutMessages: 8,
  });
});

it('counts the wait of a node for its first tile', () => {
  const builder = new GraphBuilder();
  const a = builder.grid('A', 2, 4);
  builder.add('potrf', { updates: a.at(0, 0) });
  for (let j = 0; j < 4; j++) builder.add('trsm', { reads: a.at(0, 0), updates: a.at(1, j) });
  expect(clusterBounds(builder.build(), { ...network, grid: [2, 1], processors: 2 })).toEqual({
    lowerBound: 1 + 7 + (4 * 3) / 2,
    binding: 'load',
    path: 1 + 7 + 3,
    load: 1 + 7 + (4 * 3) / 2,
    node: 1,
    withoutMessages: 1 + (4 * 3) / 2,
  });
});

it('is on one node no weaker than the two-ended bound', () => {
  for (const processors of [1, 3, 5, 50]) {
    const { lowerBound } = clusterBounds(choleskyGraph(5), { ...network, grid: [1, 1], processors });
    expect(lowerBound).toBeGreaterThanOrEqual(bounds(choleskyGraph(5), { processors }).twoEnded);
  }
});

it('refuses a size that is not a number', () => {
  const options = { ...network, grid: [2, 1], processors: 1, bytes: () => NaN };
  for (const call of [clusterBounds, simulateCluster])
    expect(() => call(choleskyGraph(2), options)).toThrow('gave NaN');
});
