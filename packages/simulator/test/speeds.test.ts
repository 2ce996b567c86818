import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bounds, checkSchedule, listSchedule, speedupCurve } from '../src/index.js';
import { bruteForce, choleskyGraph, graphOf, randomTasks } from './graphs.test-support.js';
import { optimum, randomSchedule } from './valid-schedules.test-support.js';

const ROUNDING = 1e-10;
const POLICIES = ['max', 'min', 'random'];

const weight = fc.oneof(
  fc.integer({ min: 0, max: 6 }),
  fc.integer({ min: 1, max: 40 }).map((k) => k / 10),
);
const unequal = (maxLength) =>
  fc.array(fc.constantFrom(0.1, 0.4, 0.5, 0.9, 1, 1, 3), { minLength: 1, maxLength });
const equal = (maxLength) => unequal(maxLength).map((speeds) => speeds.map(() => 1));

const problemOf = (tasks, speeds) => ({
  after: tasks.map(([, ...after]) => after),
  places: () => [...speeds.keys()],
  duration: (task, place) => tasks[task][0] / speeds[place],
});

function expectRising(values) {
  values
    .slice(1)
    .forEach((value, k) => expect(value + ROUNDING, `step ${k}`).toBeGreaterThanOrEqual(values[k]));
}

describe.each([
  ['equal', equal],
  ['unequal', unequal],
])('at %s speeds', (_, someSpeeds) => {
  it('the bounds enclose the exact optimum and every list schedule', () => {
    const property = fc.property(randomTasks(6, weight), someSpeeds(3), (tasks, speeds) => {
      const graph = graphOf(tasks);
      const { rooftop, alap, twoEnded, guarantee } = bounds(graph, { speeds });
      const best = optimum(problemOf(tasks, speeds));
      if (speeds.every((speed) => speed === 1))
        expect(best).toBeCloseTo(bruteForce(tasks, speeds.length), 10);
      for (const policy of POLICIES) {
        expectRising([
          rooftop,
          alap,
          twoEnded,
          best,
          listSchedule(graph, { speeds, policy }).makespan,
          guarantee,
        ]);
      }
    });
    fc.assert(property, { numRuns: 400, seed: 1 });
  });

  it('list schedules of larger graphs are valid, and lie between the bounds', () => {
    const property = fc.property(randomTasks(40, weight), someSpeeds(7), fc.nat(), (tasks, speeds, seed) => {
      const graph = graphOf(tasks);
      const { twoEnded, guarantee } = bounds(graph, { speeds });
      for (const policy of POLICIES) {
        const schedule = listSchedule(graph, { speeds, policy, seed });
        expect(checkSchedule(graph, schedule)).toEqual([]);
        expectRising([twoEnded, schedule.makespan, guarantee]);
      }
    });
    fc.assert(property, { numRuns: 300, seed: 2 });
  });

  it('no schedule that idles on purpose beats a bound', () => {
    const draws = fc.array(fc.nat(), { minLength: 60, maxLength: 60 });
    const property = fc.property(randomTasks(12, weight), someSpeeds(4), draws, (tasks, speeds, drawn) => {
      const graph = graphOf(tasks);
      const schedule = { ...randomSchedule(problemOf(tasks, speeds), drawn), processors: speeds.length };
      expect(checkSchedule(graph, schedule, { speeds })).toEqual([]);
      const { rooftop, alap, twoEnded } = bounds(graph, { speeds });
      expectRising([rooftop, alap, twoEnded, schedule.makespan]);
    });
    fc.assert(property, { numRuns: 300, seed: 3 });
  });
});

it('gives with speeds of 1 exactly what it gives with a count', () => {
  const property = fc.property(
    randomTasks(30, weight),
    equal(6),
    fc.constantFrom(...POLICIES),
    (tasks, speeds, policy) => {
      const [graph, processors] = [graphOf(tasks), speeds.length];
      expect(listSchedule(graph, { speeds, policy })).toEqual({
        ...listSchedule(graph, { processors, policy }),
        speeds,
      });
      expect(bounds(graph, { speeds })).toEqual(bounds(graph, { processors }));
    },
  );
  fc.assert(property, { numRuns: 200, seed: 4 });
});

it('gives the most urgent task the fastest idle processor', () => {
  const { processor, end } = listSchedule(graphOf([[1], [8], [3]]), { speeds: [0.5, 1, 2] });
  expect([[...processor], [...end]]).toEqual([
    [0, 2, 1],
    [2, 4, 3],
  ]);
});

it("lets a slow processor break Graham's bound, but not the guarantee", () => {
  const [graph, speeds] = [graphOf([[1], [1]]), [1, 0.1]];
  expect(listSchedule(graph, { speeds }).makespan).toBe(10);
  expect(bounds(graph, { speeds }).guarantee).toBeCloseTo(10 + 1 / 1.1);
});

it('counts the capacity that is lost around a fork and a join', () => {
  // The first and last tasks take 1 each on the fast processor, and the six between take 6 / 3.
  const middle = Array.from({ length: 6 }, () => [1, 0]);
  const graph = graphOf([[2], ...middle, [2, 1, 2, 3, 4, 5, 6]]);
  expect(bounds(graph, { speeds: [2, 1] })).toMatchObject({ rooftop: 10 / 3, alap: 11 / 3, twoEnded: 4 });
});

it('faults a schedule that was made for other speeds', () => {
  const graph = graphOf([[2], [2]]);
  const schedule = listSchedule(graph, { processors: 2 });
  expect(checkSchedule(graph, schedule, { speeds: [1, 0.5] })).toEqual([
    'Task 1 weighs 2, but runs from 0 to 2 at speed 0.5.',
  ]);
  expect(checkSchedule(graph, schedule, { speeds: [1] })[0]).toContain('2 processors, but');
});

it('adds the fastest processors first to a curve', () => {
  const curve = (processors) => speedupCurve(choleskyGraph(5), { processors, speeds: [0.5, 2] });
  expect(curve([1])[0].makespan).toBe(125 / 2);
  expect(() => curve([3])).toThrow('only 2 speeds');
});

it.each([
  [{}, 'processors must be'],
  [{ speeds: [] }, 'is empty'],
  [{ speeds: '1,1' }, 'must be an array'],
  [{ speeds: [1, 0] }, 'speeds[1]'],
  [{ speeds: [NaN] }, 'speeds[0]'],
  [{ speeds: new Array(2) }, 'speeds[0]'],
  [{ speeds: [1e-320] }, 'overflow'],
  [{ speeds: [1, 1], processors: 3 }, 'speeds has 2'],
])('refuses %j', (options, cause) => {
  for (const call of [listSchedule, bounds]) expect(() => call(choleskyGraph(2), options)).toThrow(cause);
});
