import { cholesky, GraphBuilder } from '@tilewise/dag';
import { describe, expect, it } from 'vitest';
import { bounds, checkSchedule, graphFromJson, listSchedule } from '../../src/index.js';
import { branch } from '../../src/optimum/branch.js';
import { optimalSchedule } from '../../src/optimum/optimal-schedule.js';
import { mirrored, problemOf } from '../../src/optimum/problem.js';

function randomCase(seed, sizes) {
  let state = seed * 7919 + 1;
  const below = (n) => (state = (state * 48271) % 2147483647) % n;
  const sparseness = 3 + below(6);
  const tasks = Array.from({ length: 4 + below(5) }, (_, id) => ({
    id,
    weight: sizes[below(sizes.length)],
    after: Array.from({ length: id }, (_, earlier) => earlier).filter(() => below(sparseness) === 0),
  }));
  return { tasks, processors: 2 + below(2), ...graphFromJson({ version: 1, tasks }) };
}

/** Tries every order of the tasks, each on the processor that is free first. */
function bruteForce(tasks, free, end = tasks.map(() => -1)) {
  let best = Infinity;
  for (const { id, weight, after } of tasks) {
    if (end[id] >= 0 || after.some((other) => end[other] < 0)) continue;
    const first = free.indexOf(Math.min(...free));
    const finish = Math.max(weight > 0 ? free[first] : 0, ...after.map((other) => end[other])) + weight;
    best = Math.min(
      best,
      bruteForce(tasks, weight > 0 ? free.with(first, finish) : free, end.with(id, finish)),
    );
  }
  return best < Infinity ? best : Math.max(...end);
}

function choleskyGraph(tiles) {
  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', tiles, tiles));
  return builder.build();
}

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

describe('optimalSchedule', () => {
  it.each([
    ['whole', [0, 2, 3, 4, 5, 7, 11]],
    ['even', [4, 6, 6, 10]],
    ['fractional', [0, 0.1, 0.2, 0.3, Math.SQRT1_2, Math.LN2]],
  ])('equals brute force on random graphs with %s weights', async (_, sizes) => {
    let beaten = 0;
    for (let seed = 0; seed < 150; seed++) {
      const { tasks, graph, processors } = randomCase(seed, sizes);
      const best = bruteForce(tasks, new Array(processors).fill(0));
      const { makespan, lowerBound, proved, schedule } = await optimalSchedule(graph, { processors });
      expect(makespan).toBeCloseTo(best, 12);
      expect([proved, lowerBound, schedule.makespan]).toEqual([true, makespan, makespan]);
      expect(checkSchedule(graph, schedule)).toEqual([]);
      const hurried = await optimalSchedule(graph, { processors, timeLimit: 0 });
      expect(hurried.lowerBound).toBeLessThanOrEqual(best + 1e-12);
      if (listSchedule(graph, { processors }).makespan > best + 1e-12) beaten++;
    }
    expect(beaten).toBeGreaterThan(0);
  });

  it('branches to the optimum and no further, from either end, with no help from list schedules', () => {
    for (let seed = 0; seed < 300; seed++) {
      const { tasks, graph, weights, processors } = randomCase(seed, [0, 1, 2, 3, 4, 5, 9]);
      const best = bruteForce(tasks, new Array(processors).fill(0));
      const problem = problemOf(graph, weights, processors);
      for (const side of [problem, mirrored(problem)]) {
        expect(finish(branch(side, best, Infinity))).toBeInstanceOf(Float64Array);
        expect(finish(branch(side, best - 1, Infinity))).toBe('none');
      }
    }
  });

  it('leaves a processor idle where that pays', async () => {
    // Starting "long" at once would keep one of the two urgent tasks waiting.
    const tasks = [
      { id: 'first', weight: 1 },
      { id: 'long', weight: 4 },
      { id: 'left', weight: 2, after: ['first'] },
      { id: 'right', weight: 2, after: ['first'] },
      { id: 'last', weight: 4, after: ['left', 'right'] },
    ];
    const { graph } = graphFromJson({ version: 1, tasks });
    expect(await optimalSchedule(graph, { processors: 2 })).toMatchObject({ makespan: 7, proved: true });
  });

  it('takes an empty graph, and more processors than tasks', async () => {
    const processors = Number.MAX_SAFE_INTEGER;
    const empty = await optimalSchedule(new GraphBuilder().build(), { processors });
    expect(empty).toMatchObject({ makespan: 0, proved: true });
    const wide = await optimalSchedule(choleskyGraph(5), { processors });
    expect(wide).toMatchObject({ makespan: 9 * 5 - 10, proved: true, schedule: { processors } });
  });

  it('gives a schedule and a bound, but no proof, when it has no time', async () => {
    const graph = choleskyGraph(12);
    const result = await optimalSchedule(graph, { processors: 16, timeLimit: 0 });
    expect(result.proved).toBe(false);
    expect(result.lowerBound).toBeLessThan(result.makespan);
    expect(result.lowerBound).toBeGreaterThanOrEqual(bounds(graph, { processors: 16 }).twoEnded);
    expect(checkSchedule(graph, result.schedule)).toEqual([]);
  });

  it.each([{ processors: 0 }, { timeLimit: -1 }, { timeLimit: NaN }, { timeLimit: '1' }])(
    'refuses %o',
    (bad) =>
      expect(optimalSchedule(choleskyGraph(2), { processors: 2, ...bad })).rejects.toThrow(
        Object.keys(bad)[0],
      ),
  );
});
