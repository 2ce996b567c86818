import { cholesky, GraphBuilder, inverse, taskLabel } from '@tilewise/dag';
import { expect, it } from 'vitest';
import { checkSchedule, listSchedule, matchTrace } from '../src/index.js';

function graphOf(algorithm, tiles, options?) {
  const builder = new GraphBuilder();
  algorithm(builder, builder.grid('A', tiles, tiles), options);
  return builder.build();
}

/** The trace of a run in which task k takes k + 1 ms, and barriers none. */
function traceOf(graph, processors) {
  const kernel = (task) => graph.operations[graph.operation[task]].kernel;
  const weights = Array.from(graph.operation, (_, k) => (kernel(k) === 'barrier' ? 0 : k + 1));
  const { start, processor, makespan } = listSchedule(graph, { processors, weights });
  const events = weights.map((weight, k) => ({
    name: taskLabel(graph, k),
    cat: kernel(k),
    ph: 'X',
    ts: 5000 + 1000 * start[k],
    dur: 1000 * weight,
    tid: Math.max(0, processor[k]),
  }));
  return { events, weights, makespan };
}

it.each([
  ['Cholesky', graphOf(cholesky, 4)],
  ['Cholesky with barriers', graphOf(cholesky, 4, { order: 'left-looking', barriers: 'fork-join' })],
  ...[1, 2, 3].map((variant) => [`the inverse, variant ${variant}`, graphOf(inverse, 4, { variant })]),
])('finds the tasks of %s among events in any order', (_, graph) => {
  const { events, weights, makespan } = traceOf(graph, 2);
  const run = matchTrace(graph, { traceEvents: events.reverse() });
  expect([...run.weights]).toEqual(weights);
  expect(run).toMatchObject({ schedule: { processors: 2, makespan }, otherEvents: 0 });
  expect(checkSchedule(graph, run.schedule, { weights })).toEqual([]);
});

it("passes over a call's further graphs, and counts the barriers of the run", () => {
  const { events, makespan } = traceOf(graphOf(cholesky, 3, { barriers: 'fork-join' }), 2);
  const later = { ...events[2], name: 'trsm B(0,0) <- A(0,0)', ts: 1e6 };
  const run = matchTrace(graphOf(cholesky, 3), [...events, later, { ...events[2], ts: 2e6 }]);
  expect(run).toMatchObject({ schedule: { makespan }, barriers: 6, otherEvents: 2 });
});

it.each([
  [
    'fewer tiles',
    graphOf(cholesky, 3),
    graphOf(cholesky, 4),
    'lacks 10 of this one\'s 20 tasks, such as "trsm A(3,0)',
  ],
  [
    'more tiles',
    graphOf(cholesky, 5, { order: 'bordered', barriers: 'fork-join' }),
    graphOf(cholesky, 4),
    'outside the 4 x 4 tiles',
  ],
  ['a larger algorithm', graphOf(inverse, 4), graphOf(cholesky, 4), 'are not in this one'],
  [
    'other loops',
    graphOf(inverse, 5, { loops: 'UDU' }),
    graphOf(inverse, 5, { loops: 'UUU' }),
    'must wait for',
  ],
  ['no barriers', graphOf(cholesky, 5), graphOf(cholesky, 5, { barriers: 'sync1' }), 'at a barrier'],
])('refuses a run with %s', (_, ran, graph, cause) => {
  expect(() => matchTrace(graph, traceOf(ran, 3).events)).toThrow(cause);
});

it('counts a thread that got no task', () => {
  const graph = graphOf(cholesky, 2);
  const events = traceOf(graph, 1).events.map((event) => ({ ...event, tid: 1 }));
  expect(matchTrace(graph, events).schedule.processors).toBe(2);
});
