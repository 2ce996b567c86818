import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bruteForce, choleskyGraph, graphOf, randomTasks } from './graphs.test-support.js';
import { bounds, fewestProcessors, listSchedule, speedupCurve } from '../src/index.js';

const ROUNDING = 1e-12;

describe.each([
  ['whole', fc.integer({ min: 0, max: 6 })],
  ['fractional', fc.integer({ min: 1, max: 40 }).map((tenths) => tenths / 10)],
])('on random graphs with %s weights', (_, weight) => {
  it('the bounds enclose the optimum and every list schedule, in order of strength', () => {
    const property = fc.property(
      randomTasks(8, weight),
      fc.integer({ min: 1, max: 4 }),
      (tasks, processors) => {
        const graph = graphOf(tasks);
        const { criticalPath, rooftop, alap, twoEnded, guarantee } = bounds(graph, { processors });
        const optimum = bruteForce(tasks, processors);
        for (const policy of ['max', 'min', 'random']) {
          const { makespan } = listSchedule(graph, { processors, policy });
          const rising = [criticalPath, rooftop, alap, twoEnded, optimum, makespan, guarantee];
          [...rising.slice(1), (2 - 1 / processors) * optimum].forEach((value, k) =>
            expect(value + ROUNDING, `step ${k}`).toBeGreaterThanOrEqual(rising[k]),
          );
        }
      },
    );
    fc.assert(property, { numRuns: 600, seed: 1 });
  });

  it('the fewest processors that reach the critical path lie between the two counts', () => {
    const property = fc.property(randomTasks(7, weight), (tasks) => {
      const graph = graphOf(tasks);
      const path = bruteForce(tasks, tasks.length + 1) + ROUNDING;
      const fewest = fewestProcessors(graph);
      if (fewest.lowerBound > 1) expect(bruteForce(tasks, fewest.lowerBound - 1)).toBeGreaterThan(path);
      for (let processors = 1; processors <= fewest.listSchedule; processors++) {
        expect(listSchedule(graph, { processors }).makespan <= path).toBe(processors === fewest.listSchedule);
      }
    });
    fc.assert(property, { numRuns: 200, seed: 2 });
  });
});

it('counts the idle time around a fork and a join', () => {
  // One processor idles during the first task and one during the last, so the optimum is 2 + 2 + 3.
  const graph = graphOf([[2], [1, 0], [1, 0], [1, 0], [1, 0], [3, 1, 2, 3, 4]]);
  expect(bounds(graph, { processors: 2 })).toEqual({
    work: 9,
    criticalPath: 6,
    rooftop: 6,
    lostArea: 3,
    alap: 6,
    twoEnded: 7,
    guarantee: 7.5,
  });
});

it('does not count the idle time of ALAP before its crowded stretch', () => {
  expect(bounds(graphOf([[1], [1], [2]]), { processors: 2 })).toMatchObject({ lostArea: 0, twoEnded: 2 });
});

it('shows that Cholesky on 5 x 5 tiles needs six processors, where the ALAP bound allows five', () => {
  const graph = choleskyGraph(5);
  const [five] = speedupCurve(graph, { processors: [5] });
  expect(five).toMatchObject({ processors: 5, makespan: 38, bounds: { alap: 35, lostArea: 45 } });
  expect(five.bounds.twoEnded).toBeCloseTo(35.4, 12);
  expect(fewestProcessors(graph)).toEqual({ lowerBound: 6, listSchedule: 6 });
});

it('finds where Cholesky on 40 x 40 tiles reaches its critical path', () => {
  const graph = choleskyGraph(40);
  const [crowded, short, enough] = speedupCurve(graph, { processors: [290, 298, 299] });
  expect(crowded.makespan).toBe(363);
  expect(crowded.bounds.alap).toBeCloseTo(354.01, 2);
  expect(short.bounds.alap).toBeGreaterThan(350);
  expect(enough.bounds.alap).toBe(350);
  expect(fewestProcessors(graph).listSchedule).toBe(309);
});
