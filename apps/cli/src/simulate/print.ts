/** What `simulate` prints, for people or as JSON. */
import type { TimeTable } from '@tilewise/dag';
import type { Schedule } from '@tilewise/simulator';
import { formatColumns, formatFacts, printable, shown } from '../format.js';
import { facts, formatTime, speedup, type Simulation } from './facts.js';
import type { TreeResult } from './model.js';
import { openingVerdict, wrapped } from './verdict.js';

const MOST_ROWS = 40;
const MOST_COLS = 16;
const LABEL_LENGTH = 60;

interface Slot {
  label: string;
  start: number;
  end: number;
  processor: number | null;
}

/** A user's tasks in order of their start, with processors counted from 0. */
function timetable(labels: readonly string[], { start, end, processor }: Schedule): Slot[] {
  return labels
    .map((label, k) => ({
      label,
      start: start[k],
      end: end[k],
      processor: processor[k] < 0 ? null : processor[k],
    }))
    .sort((a, b) => a.start - b.start);
}

function formatTimetable(slots: Slot[]): string[] {
  const rows = shown(slots.length, MOST_ROWS).map((k) => {
    if (k === undefined) return ['...', '', '', ''];
    const { label, start, end, processor } = slots[k];
    const name = label.length > LABEL_LENGTH ? `${label.slice(0, LABEL_LENGTH)}...` : label;
    return [printable(name), formatTime(start), formatTime(end), String(processor ?? '-')];
  });
  return formatColumns([['task', 'start', 'end', 'processor'], ...rows], 1);
}

function formatTimeSteps(table: TimeTable): string[] {
  const [rows, cols] = [table.length, Math.min(table.length, table[0].length)];
  const cell = (i?: number, j?: number): string =>
    i === undefined || j === undefined ? '...' : String(table[i][j] ?? (i === j ? '*' : ''));
  const outline = rows > MOST_ROWS || cols > MOST_COLS ? ', in outline' : '';
  return [
    `When each tile is zeroed, in flop weights on unlimited processors${outline}:`,
    ...formatColumns(shown(rows, MOST_ROWS).map((i) => shown(cols, MOST_COLS).map((j) => cell(i, j)))),
  ];
}

function formatComparison(trees: TreeResult[]): string[] {
  const head = ['tree', 'critical path', ...(trees[0].makespan === undefined ? [] : ['makespan'])];
  const rows = trees.map(({ name, criticalPath, makespan }) => [
    name,
    ...(makespan === undefined ? [criticalPath] : [criticalPath, makespan]).map(formatTime),
  ]);
  return formatColumns([head, ...rows], 1);
}

export function asText(simulation: Simulation): string {
  const { model, schedule, optimum } = simulation;
  const sections = [
    [printable(model.title)],
    [wrapped(openingVerdict(simulation))],
    model.comparison && formatComparison(model.comparison),
    model.table && formatTimeSteps(model.table),
    model.labels && formatTimetable(timetable(model.labels, schedule)),
    formatFacts(facts(simulation).map(([label, value]) => [label, value])),
    model.labels &&
      optimum && ['The best schedule found:', ...formatTimetable(timetable(model.labels, optimum.schedule))],
  ];
  return sections.flatMap((lines) => (lines ? [lines.join('\n')] : [])).join('\n\n');
}

export function asJson(simulation: Simulation): string {
  const { model, flags, tasks, schedule, fewest, optimum } = simulation;
  const { work, criticalPath, ...bounds } = simulation.bounds;
  const summary = {
    ...flags.tiles,
    ...model.details,
    tasks,
    work,
    criticalPath,
    processors: schedule.processors,
    speeds: schedule.speeds,
    makespan: schedule.makespan,
    ...speedup(simulation),
    bounds: flags.processors && bounds,
    fewestProcessors: fewest,
    optimum: optimum && {
      makespan: optimum.makespan,
      lowerBound: optimum.lowerBound,
      proved: optimum.proved,
      scope: optimum.scope,
      solver: optimum.solver,
      list: optimum.list,
      timetable: model.labels && timetable(model.labels, optimum.schedule),
    },
    kernelSeconds: flags.weights === 'measured' ? model.weights : undefined,
    trees: model.comparison,
    timeSteps: model.table,
    timetable: model.labels && timetable(model.labels, schedule),
  };
  return printable(JSON.stringify(summary));
}
