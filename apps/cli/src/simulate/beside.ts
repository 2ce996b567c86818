/** `simulate --beside`: a real run, and the simulation of its graph with the times that its tasks took. */
import type { Graph } from '@tilewise/dag';
import { bounds, listSchedule, matchTrace, runVerdict, type MeasuredRun } from '@tilewise/simulator';
import { TilewiseError } from '@tilewise/tiles';
import { formatFacts, formatNumber, printable } from '../format.js';
import { readJson } from '../json-file.js';
import { writeReport } from '../report-files.js';
import { barriersOf } from './analysis.js';
import { describeSchedule, describeSpeeds, type Fact } from './facts.js';
import type { Model } from './model.js';
import type { SimulateFlags } from './request.js';
import { wrapped } from './verdict.js';

const ADVICE =
  'Give both commands the same options, since their defaults differ, and for --tiles the size divided by --tile, rounded up.';

const SPARES =
  'Out of place, a run shares its spare tiles otherwise. Use --placement in-place in both commands.';

const milliseconds = (time: number): string => `${formatNumber(time, 4)} ms`;

function match(path: string, trace: unknown, graph: Graph, { labels }: Model): MeasuredRun {
  try {
    return matchTrace(graph, trace, { labels });
  } catch (error) {
    if (!(error instanceof TilewiseError)) throw error;
    const advice = error.code === 'SHAPE' && !labels ? `\n${graph.spares.length > 0 ? SPARES : ADVICE}` : '';
    throw new TilewiseError(error.code, `${path}: ${printable(error.message)}${advice}`);
  }
}

/** Writes the page, if one is wanted, and gives what to print. */
export async function describeBeside(model: Model, path: string, flags: SimulateFlags): Promise<string> {
  const trace = await readJson(path);
  const graph = model.synchronised ?? model.graph;
  const { schedule: run, weights, otherEvents, barriers } = match(path, trace, graph, model);
  const { processors = run.processors, speeds, policy, seed } = flags;
  const schedule = listSchedule(graph, { processors, speeds, weights, policy, seed });
  const withBarriers = bounds(graph, { processors, speeds, weights });
  // As in other summaries, the bounds are those of the graph without its barriers.
  const limits = model.synchronised
    ? bounds(model.graph, { processors, speeds, weights: match(path, trace, model.graph, model).weights })
    : withBarriers;
  const simulatedBarriers = barriersOf(graph);
  const tasks = graph.tasks - simulatedBarriers;
  const verdict =
    runVerdict(run, schedule, limits, model.synchronised && withBarriers) +
    (barriers === simulatedBarriers
      ? ''
      : ` The run had ${barriers} barriers, and the simulation has ${simulatedBarriers}.`);

  const facts: Fact[] = [
    [
      'real makespan',
      milliseconds(run.makespan),
      "From the start of the graph's first task to the end of its last, as measured.",
    ],
    [
      'simulated makespan',
      milliseconds(schedule.makespan),
      'The same, if each task takes its measured time and nothing else takes any.',
    ],
    ['two-ended bound', milliseconds(limits.twoEnded)],
    ['tasks', String(tasks)],
    ...(model.synchronised ? [['barriers', String(simulatedBarriers)] as Fact] : []),
    ['work', milliseconds(limits.work)],
    ['critical path', milliseconds(limits.criticalPath)],
    ['threads', String(run.processors)],
    ['processors', String(processors), 'Those of the simulation. Each runs one task at a time.'],
    ...describeSpeeds(flags),
    describeSchedule({ ...flags, processors }),
    [
      'other events',
      String(otherEvents),
      'Tasks of the same call that are not part of this graph. They are left out.',
    ],
  ];
  if (flags.html !== undefined) {
    const { schedulePage } = await import('@tilewise/simulator/pictures');
    const { title, labels } = model;
    await writeReport(
      flags.html,
      await schedulePage({ title, verdict, facts, graph, schedule, run, weights, labels }),
    );
  }
  if (!flags.json) {
    const rows = formatFacts(facts.map(([label, value]) => [label, value]));
    return [printable(model.title), '', wrapped(verdict), '', ...rows].join('\n');
  }
  const { work, criticalPath, ...others } = limits;
  return JSON.stringify({
    ...flags.tiles,
    unit: 'ms',
    tasks,
    work,
    criticalPath,
    processors,
    speeds,
    makespan: schedule.makespan,
    bounds: others,
    run: { threads: run.processors, makespan: run.makespan, barriers, otherEvents },
  });
}
