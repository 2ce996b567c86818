import { type Graph, taskWeights, type TimeTable, type Weights } from '@tilewise/dag';
import { bounds } from '../bounds.js';
import { TilewiseError } from '../error.js';
import { countProcessors } from '../processors.js';
import type { CurvePoint } from '../scaling.js';
import type { Schedule } from '../schedule.js';
import { rounded, runVerdict, verdict } from '../verdict.js';
import { speedupChart } from './charts.js';
import { timelineSections } from './gantt.js';
import { type Facts, figuresSection, MILLISECONDS, page, section } from './page.js';
import { type Alternative, comparisonSection, eliminationSection } from './tables.js';
import { criticalTasks, distinct, labeller } from './tasks.js';
import { formatNumber } from './text.js';
import type { Timeline } from './timeline.js';

export interface SchedulePageOptions {
  readonly title: string;
  /** The sentences that open the page. By default, those of `verdict`, or with `run` of `runVerdict`. */
  readonly verdict?: string;
  /** A sentence that says what one unit of time is. */
  readonly time?: string;
  /** Names and values, each with a meaning if its name is not one of ours. By default, the main figures. */
  readonly facts?: Facts;
  readonly graph: Graph;
  readonly schedule: Schedule;
  /** A real run of the same graph, from `matchTrace`, to draw above the schedule. Both are then in milliseconds. */
  readonly run?: Schedule;
  /** They decide the critical path. By default, each task weighs the work that it does in the schedule. */
  readonly weights?: Weights;
  /** A name for each task. */
  readonly labels?: readonly string[];
  /** From `speedupCurve`. */
  readonly curve?: readonly CurvePoint[];
  /** From `zeroingTimes`. */
  readonly table?: TimeTable;
  readonly comparison?: readonly Alternative[];
}

const WEIGHT_TIME =
  'Time is counted in weights: a task of weight 1 takes one unit on a processor of speed 1.';

/** One HTML page that needs no other file and no network. */
export async function schedulePage(options: SchedulePageOptions): Promise<string> {
  const { title, graph, schedule, run, weights, labels, curve = [], table = [], comparison = [] } = options;
  for (const each of run ? [schedule, run] : [schedule]) checkDrawable(graph, each);
  const { start, end, processor, processors, speeds, makespan } = schedule;
  const weight =
    weights === undefined
      ? end.map((time, task) => (time - start[task]) * (speeds?.[processor[task]] ?? 1))
      : taskWeights(graph, weights);
  const limits = bounds(graph, { processors: Math.max(1, processors), speeds, weights: weight });
  const { kernels, index } = distinct(graph.operations.map(({ kernel }) => kernel));
  const tasks = {
    kernels,
    kernel: graph.operation.map((operation) => index[operation]),
    label: labeller(graph, labels),
    unit: run ? ' ms' : '',
    critical: criticalTasks(graph, weight),
  };
  const rowName = (row: number): string => (speeds ? `${row} (speed ${rounded(speeds[row])})` : String(row));
  const simulated: Timeline = { ...schedule, ...tasks, worker: 'processor', rowName };
  let html = await (run
    ? timelineSections(
        { ...run, ...tasks, worker: 'thread', rowName: String, heading: 'Real run' },
        { ...simulated, heading: 'Simulated' },
      )
    : timelineSections(simulated));
  html += figuresSection(
    options.facts ?? [
      ['tasks', String(graph.tasks)],
      ['processors', String(processors)],
      ['work', formatNumber(limits.work)],
      ['critical path', formatNumber(limits.criticalPath)],
      ['makespan', formatNumber(makespan)],
    ],
  );
  html += comparisonSection(comparison);
  if (curve.length > 0 && makespan > 0) {
    html += section(
      'Speed-up',
      'How many times faster than one processor of speed 1, as processors are added' +
        `${speeds ? ', the fastest first' : ''}. Higher is better.`,
      await speedupChart(curve, { x: processors, y: limits.work / makespan }),
    );
  }
  const opening = {
    title,
    verdict: options.verdict ?? (run ? runVerdict(run, schedule, limits) : verdict(schedule, limits)),
    time: options.time ?? (run ? MILLISECONDS : WEIGHT_TIME),
  };
  return page(opening, html + eliminationSection(table));
}

function checkDrawable(graph: Graph, schedule: Schedule): void {
  const { start, end, processor, processors, speeds, makespan } = schedule;
  if (speeds) countProcessors(schedule);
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
