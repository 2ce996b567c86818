import { expect, it } from 'vitest';
import { choleskyGraph } from './graphs.test-support.js';
import { asapSchedule, graphFromJson, graphToJson } from '../src/index.js';

const withTasks = (...tasks) => ({ version: 1, tasks: tasks.map((task) => ({ weight: 1, ...task })) });

it('reads tasks in any order, and keeps that order where it can', () => {
  const { graph, weights, labels } = graphFromJson(
    withTasks(
      { id: 'link', weight: 4, after: [7, '7', '__proto__'] },
      { id: 7, weight: 2, label: '<b>parse</b>' },
      { id: '__proto__', weight: 3, kernel: 'gemm' },
      { id: 'docs' },
    ),
  );
  expect(labels).toEqual(['<b>parse</b>', '__proto__', 'link', 'docs']);
  expect([...weights]).toEqual([2, 3, 4, 1]);
  expect([...graph.predecessorCount]).toEqual([0, 0, 2, 0]);
  expect([...asapSchedule(graph).end]).toEqual([2, 3, 7, 1]);
});

it('gives back the graph that was written', () => {
  const original = choleskyGraph(5);
  const { graph, weights, labels } = graphFromJson(JSON.parse(JSON.stringify(graphToJson(original))));
  for (const key of ['successorStart', 'successors', 'predecessorCount', 'operation']) {
    expect(graph[key]).toEqual(original[key]);
  }
  expect(weights.reduce((sum, weight) => sum + weight)).toBe(125);
  expect(labels[1]).toBe('trsm A(1,0) <- A(0,0)');
});

it.each([
  [/graph must be an object; received an array/, []],
  [/"version" to be 1; received 2/, { version: 2, tasks: [] }],
  [/"tasks" to be an array/, { version: 1 }],
  [/Entry 1 of tasks must be an object/, { version: 1, tasks: [null] }],
  [/Entry 2 of tasks needs "id"/, withTasks({ id: 'a' }, {})],
  [/Task "a" needs "weight".* received "3"/, withTasks({ id: 'a', weight: '3' })],
  [/Task "a" needs "weight".* received -1/, withTasks({ id: 'a', weight: -1 })],
  [/needs "after"/, withTasks({ id: 'a', after: 'b' })],
  [/has the key "deps"/, withTasks({ id: 'a', deps: [] })],
  [/Two tasks have the id "1"/, withTasks({ id: 1 }, { id: '1' })],
  [/after "b", but no task/, withTasks({ id: 'a', after: ['b'] })],
  [/cycle: "a" after "a"\./, withTasks({ id: 'a', after: ['a'] })],
  [
    /cycle: 2 after 3 after 2\./,
    withTasks({ id: 0 }, { id: 1, after: [2] }, { id: 2, after: [0, 3] }, { id: 3, after: [2] }),
  ],
])('refuses a bad graph: %s', (message, value) => {
  expect(() => graphFromJson(value)).toThrow(
    expect.objectContaining({ code: 'FORMAT', message: expect.stringMatching(message) }),
  );
});
