import { type Graph, taskWeights, type TimeTable, type Weights } from '@tilewise/dag';
import { TilewiseError } from '../error.js';
import type { CurvePoint } from '../scaling.js';
import type { Schedule } from '../schedule.js';
import { speedupChart } from './charts.js';
import { timelineSections } from './gantt.js';
import { type Facts, page, section } from './page.js';
import { type Alternative, comparisonSection, eliminationSection } from './tables.js';
import { criticalTasks, distinct, labeller } from './tasks.js';
import { formatNumber } from './text.js';

export interface SchedulePageOptions {
  readonly title: string;
  /** Names and values for the top of the page. By default, the schedule's main figures. */
  readonly facts?: Facts;
  readonly graph: Graph;
  readonly schedule: Schedule;
  /** They decide the critical path. By default, each task weighs the time that it takes in the schedule. */
  readonly weights?: Weights;
  /** A name for each task. */
  readonly labels?: readonly string[];
  /** From `speedupCurve`. */
  readonly curve?: readonly CurvePoint[];
  /** From `zeroingTimes`. */
  readonly table?: TimeTable;
  readonly comparison?: readonly Alternative[];
}

/** One HTML page that needs no other file and no network. */
export async function schedulePage(options: SchedulePageOptions): Promise<string> {
  const { title, graph, schedule, weights, labels, curve = [], table = [], comparison = [] } = options;
  checkDrawable(graph, schedule);
  const { start, end, processors, makespan } = schedule;
  const weight =
    weights === undefined ? end.map((time, task) => time - start[task]) : taskWeights(graph, weights);
  const critical = criticalTasks(graph, weight);
  const work = weight.reduce((sum, time) => sum + time, 0);
  const { kernels, index } = distinct(graph.operations.map(({ kernel }) => kernel));
  let html = await timelineSections({
    ...schedule,
    kernels,
    kernel: graph.operation.map((operation) => index[operation]),
    label: labeller(graph, labels),
    worker: 'processor',
    rowName: String,
    unit: '',
    critical,
  });
  if (curve.length > 0 && makespan > 0) {
    html += section(
      'Speed-up',
      'No schedule can rise above a bound, and no list schedule can fall below the guarantee.',
      await speedupChart(curve, { x: processors, y: work / makespan }),
    );
  }
  const facts = options.facts ?? [
    ['tasks', String(graph.tasks)],
    ['processors', String(processors)],
    ['work', formatNumber(work)],
    ['critical path', formatNumber(critical.reduce((sum, task) => sum + weight[task], 0))],
    ['makespan', formatNumber(makespan)],
  ];
  return page(title, facts, html + comparisonSection(comparison) + eliminationSection(table));
}

function checkDrawable(graph: Graph, { start, end, processor, processors, makespan }: Schedule): void {
  const misfit = [start, end, processor].find(({ length }) => length !== graph.tasks);
  if (misfit) {
    throw new TilewiseError(
      'SHAPE',
      `The schedule has ${misfit.length} tasks, but the graph has ${graph.tasks}.`,
    );
  }
  for (let task = 0; task < graph.tasks; task++) {
    const inTime =
      start[task] >= 0 && start[task] <= end[task] && end[task] <= makespan && makespan < Infinity;
    if (inTime && processor[task] < processors) continue;
    throw new TilewiseError(
      'OPTION',
      `Task ${task} runs from ${start[task]} to ${end[task]} on processor ${processor[task]}, ` +
        `which does not fit a schedule of length ${makespan} on ${processors} processors.`,
    );
  }
}
