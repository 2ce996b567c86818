import { expect, it } from 'vitest';
import { graphOf } from './graphs.test-support.js';
import { checkSchedule } from '../src/index.js';

const graph = graphOf([[2], [3], [1, 0]]);
const valid = { processors: 2, makespan: 3, start: [0, 0, 2], end: [2, 3, 3], processor: [0, 1, 0] };

it('accepts a valid schedule', () => {
  expect(checkSchedule(graph, valid)).toEqual([]);
});

it.each([
  [/must wait for task 0/, { processors: 3, start: [0, 0, 1], end: [2, 3, 2], processor: [0, 1, 2] }],
  [/Tasks 1 and 2 overlap/, { processor: [0, 1, 1] }],
  [/processor 1, which is not one of the 1/, { processors: 1 }],
  [/processor -1/, { processor: [0, -1, 0] }],
  [/Task 1 weighs 3/, { end: [2, 2, 3] }],
  [/Task 1 starts at -1/, { start: [0, -1, 2], end: [2, 2, 3] }],
  [/makespan is given as 2/, { makespan: 2 }],
  [/each of 3 tasks/, { start: [0, 0] }],
])('finds %s, and nothing else', (fault, change) => {
  expect(checkSchedule(graph, { ...valid, ...change })).toEqual([expect.stringMatching(fault)]);
});

it('is not fooled by NaN', () => {
  expect(checkSchedule(graph, { ...valid, start: [0, NaN, 2] })).toContain('Task 1 starts at NaN.');
});
