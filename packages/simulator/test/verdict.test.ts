import { expect, it } from 'vitest';
import { bounds, listSchedule, runVerdict, synchronisedCholesky, verdict } from '../src/index.js';
import { choleskyGraph, graphOf } from './graphs.test-support.js';

const judge = (graph, options) => verdict(listSchedule(graph, options), bounds(graph, options));

// On 5 x 5 tiles the work is 125 and the critical path 35.
it.each([
  [
    { processors: 1 },
    /^On 1 processor .* 125 units of time, which is the best possible\. The amount of work/,
  ],
  [{ processors: 3 }, /takes 47 .* at most 2\.17% longer .* would take 41\.67, .* raise that to 46\.$/],
  [{ processors: 9 }, /takes 35 .* the best possible\. The longest chain .* alone takes 35,/],
  [{ speeds: [2, 2, 2, 2, 2, 2, 2, 1] }, /8 processors of unequal speed .* 17\.5 on the fastest/],
])('judges Cholesky on %j', (options, words) => {
  expect(judge(choleskyGraph(5), options)).toMatch(words);
});

it('blames barriers where they raise the bound', () => {
  const [graph, options] = [synchronisedCholesky(5, 1), { processors: 20 }];
  const words = verdict(listSchedule(graph, options), bounds(choleskyGraph(5), options), {
    withBarriers: bounds(graph, options),
  });
  expect(words).toMatch(/The barriers limit it.* under 47, and without them that bound is 35/);
});

it('sets a run against its simulation', () => {
  const [graph, options] = [graphOf([[2], [2]]), { processors: 2 }];
  const simulated = listSchedule(graph, options);
  expect(runVerdict({ ...simulated, makespan: 3 }, simulated, bounds(graph, options))).toMatch(
    /^On 2 threads the real run took 3 ms, 50% more than the 2 ms of its simulation/,
  );
});
