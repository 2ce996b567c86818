import { criticalPath } from '@tilewise/dag';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choleskyGraph, graphOf, randomTasks } from './graphs.test-support.js';
import {
  alapSchedule,
  asapSchedule,
  bounds,
  checkSchedule,
  listSchedule,
  speedupCurve,
  synchronisedCholesky,
} from '../src/index.js';

const weight = fc.oneof(fc.integer({ min: 0, max: 4 }), fc.double({ min: 0.01, max: 9, noNaN: true }));
const readyTime = ([, ...after], { end }) => Math.max(0, ...after.map((other) => end[other]));

describe('on random graphs', () => {
  it('a list schedule is valid, and keeps a task waiting only while every processor is busy', () => {
    const options = fc.record({
      processors: fc.integer({ min: 1, max: 6 }),
      policy: fc.constantFrom('max', 'min', 'random'),
      seed: fc.nat(),
    });
    const property = fc.property(randomTasks(25, weight), options, (tasks, options) => {
      const graph = graphOf(tasks);
      const schedule = listSchedule(graph, options);
      expect(checkSchedule(graph, schedule)).toEqual([]);
      const { start, end } = schedule;
      for (const now of [0, ...end]) {
        if (!tasks.some((task, k) => readyTime(task, schedule) <= now && now < start[k])) continue;
        expect(tasks.filter((_, k) => start[k] <= now && now < end[k])).toHaveLength(options.processors);
      }
    });
    fc.assert(property, { numRuns: 200, seed: 1 });
  });

  it('no task of ASAP could start sooner, and none of ALAP could end later', () => {
    const property = fc.property(randomTasks(25, weight), (tasks) => {
      const graph = graphOf(tasks);
      const [asap, alap] = [asapSchedule(graph), alapSchedule(graph)];
      expect([...checkSchedule(graph, asap), ...checkSchedule(graph, alap)]).toEqual([]);
      expect(alap.makespan).toBeCloseTo(asap.makespan, 10);
      tasks.forEach((task, k) => {
        expect(asap.start[k]).toBe(readyTime(task, asap));
        const due = tasks.map(([, ...after], next) => (after.includes(k) ? alap.start[next] : alap.makespan));
        expect(alap.end[k]).toBe(Math.min(...due));
      });
      const running = [...asap.start].map((now) =>
        tasks.filter((_, k) => asap.start[k] <= now && now < asap.end[k]),
      );
      expect(asap.processors).toBe(Math.max(0, ...running.map(({ length }) => length)));
    });
    fc.assert(property, { numRuns: 200, seed: 2 });
  });
});

describe('Cholesky', () => {
  it.each([
    ['max', choleskyGraph(5), 'max', [125, 65, 47, 39, 38, 35]],
    ['min', choleskyGraph(5), 'min', [125, 72, 55, 45, 42, 41, 38, 38, 38, 35]],
    ['four barriers a step', synchronisedCholesky(5, 1), 'max', [125, 77, 59, 53, 53, 47]],
    ['two barriers a step', synchronisedCholesky(5, 2), 'max', [125, 70, 54, 45, 41, 39, 38, 36, 35]],
  ])('on 5 x 5 tiles has the known makespans: %s', (_, graph, policy, makespans) => {
    const curve = speedupCurve(graph, { processors: makespans.map((_, k) => k + 1), policy });
    expect(curve.map(({ makespan }) => makespan)).toEqual(makespans);
  });

  it.each([3, 4, 5, 8, 11, 12])('on %i tiles a side follows the formulas', (t) => {
    expect(asapSchedule(choleskyGraph(t)).makespan).toBe(9 * t - 10);
    expect(criticalPath(synchronisedCholesky(t, 1), 'flops')).toBe(13 * t - 18);
    const enough = Math.floor((t - 1) ** 2 / 2) + 1;
    const [short, full] = speedupCurve(synchronisedCholesky(t, 2), { processors: [enough - 1, enough] });
    expect(full.makespan).toBe(9 * t - 10);
    expect(short.makespan).toBeGreaterThan(9 * t - 10);
  });

  it('has one random schedule for each seed', () => {
    const starts = (seed) => listSchedule(choleskyGraph(6), { processors: 3, policy: 'random', seed }).start;
    expect(starts(1)).toEqual(starts(1));
    expect(starts(1)).not.toEqual(starts(2));
  });
});

it.each(['max', 'min'])('breaks ties by program order under %s', (policy) => {
  const { start } = listSchedule(graphOf([[2], [2], [2], [2], [2]]), { processors: 2, policy });
  expect([...start]).toEqual([0, 0, 2, 2, 4]);
});

it("prefers given weights to the graph's own", () => {
  expect(listSchedule(graphOf([[5], [7]]), { processors: 1, weights: 'unit' }).makespan).toBe(2);
});

it.each([
  [/processors .* received 0/, (graph) => listSchedule(graph, { processors: 0 })],
  [/processors .* received 1.5/, (graph) => bounds(graph, { processors: 1.5 })],
  [/must be an array/, (graph) => speedupCurve(graph, { processors: 4 })],
  [/policy .* received "best"/, (graph) => listSchedule(graph, { processors: 1, policy: 'best' })],
  [/seed .* received -1/, (graph) => listSchedule(graph, { processors: 1, seed: -1 })],
  [/overflows/, (graph) => asapSchedule(graph, { weights: [1e308, 1e308] })],
  [/variant/, () => synchronisedCholesky(4, 3)],
])('refuses a bad option: %s', (message, act) => {
  expect(() => act(graphOf([[1], [1]]))).toThrow(
    expect.objectContaining({
      name: 'TilewiseError',
      code: 'OPTION',
      message: expect.stringMatching(message),
    }),
  );
});
