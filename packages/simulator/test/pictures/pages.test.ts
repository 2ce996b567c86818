import { describe, expect, it } from 'vitest';
import { schedulePage, tracePage } from '../../src/pictures.js';
import { listSchedule } from '../../src/schedulers.js';
import { activity } from '../../src/pictures/charts.js';
import { chain, choleskyGraph } from './fixtures.test-support.js';

const pageOf = (graph, processors, rest?) =>
  schedulePage({ title: 't', graph, schedule: listSchedule(graph, { processors }), ...rest });

describe('a schedule page', () => {
  it('sums up a large schedule, and says so', async () => {
    const html = await pageOf(choleskyGraph(70), 100);
    expect(html).toContain('59640 tasks on 100 processors are too many');
    expect(html).toContain('Busy processors over time');
    expect(html.length).toBeLessThan(200_000);
  });

  it('leaves out a crowd of idle processors and most of a huge table', async () => {
    const table = Array.from({ length: 1000 }, () => new Array(100).fill(1));
    const html = await pageOf(chain(['gemm']), 100_000, { table });
    expect(html).toContain('The 99999 that get no task');
    expect(html).toContain('first 200 rows and 60 columns');
  });

  it.each([[[]], [['gemm']]])('has nothing to draw for the weightless tasks %j', async (kernels) => {
    const graph = chain(kernels);
    const html = await pageOf(graph, 2, {
      schedule: listSchedule(graph, { processors: 2, weights: { gemm: 0 } }),
    });
    expect(html).toContain('nothing to draw');
    expect(html).not.toContain('NaN');
  });

  it("refuses another graph's schedule, and times that are not numbers", async () => {
    const schedule = listSchedule(choleskyGraph(2), { processors: 2 });
    await expect(pageOf(choleskyGraph(3), 2, { schedule })).rejects.toThrow('4 tasks, but the graph has 10');
    schedule.end[1] = NaN;
    await expect(pageOf(choleskyGraph(2), 2, { schedule })).rejects.toThrow('Task 1 runs from 1 to NaN');
  });

  it('shares a task among the slices of time that it covers', () => {
    const timeline = { start: [1, 0, 7], end: [5, 8, 8], kernel: [0, 1, 1], makespan: 8 };
    const busy = activity(timeline, ['red', 'blue'], 4);
    expect([...busy.get('red')]).toEqual([0.5, 1, 0.5, 0]);
    expect([...busy.get('blue')]).toEqual([1, 1, 1, 1.5]);
  });
});

describe('a trace page', () => {
  const event = { name: 'a', cat: 'gemm', ph: 'X', ts: 0, dur: 1, pid: 0, tid: 0 };

  it.each([
    [null, "no 'traceEvents'"],
    [{ traceEvents: 3 }, "no 'traceEvents'"],
    [[{ ph: 'M' }], 'no tasks'],
    [[event, null], 'event 2 is not an object'],
    [[{ ...event, ph: 'B' }], 'half of a pair'],
    [[{ ...event, name: {} }], "text for 'name'"],
    [[{ ...event, ts: '0' }], "for 'ts'"],
    [[{ ...event, dur: Infinity }], "for 'dur'"],
    [[{ ...event, dur: -1 }], 'negative duration'],
    [[{ ...event, tid: '<b>' }], "for 'tid'"],
  ])('refuses %j', async (trace, cause) => {
    await expect(tracePage(trace)).rejects.toMatchObject({
      code: 'FORMAT',
      message: expect.stringContaining(cause),
    });
  });
});
