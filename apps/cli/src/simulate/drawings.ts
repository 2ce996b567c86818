import { zeroingTimes, GraphBuilder, type Graph, type TimeTable } from '@tilewise/dag';
import { speedupCurve } from '@tilewise/simulator';
import { schedulePage, toDot, toSvg } from '@tilewise/simulator/pictures';
import { barriersOf } from './analysis.js';
import { type Fact, facts, type Simulation } from './facts.js';
import type { Model } from './model.js';
import { openingVerdict } from './verdict.js';

/** Limits on the points of the speed-up curve: their number, and their tasks together. */
const MOST_POINTS = 48;
const CURVE_TASKS = 3e6;

/** From one processor to a little past where more are of no use, or to the last of `--speeds`; and the number asked for. */
function curveProcessors({ tasks, bounds, fewest, flags: { processors = 1, speeds } }: Simulation): number[] {
  const enough = fewest?.listSchedule ?? (2 * bounds.work) / bounds.criticalPath;
  const last = speeds?.length ?? Math.max(2, processors, Math.ceil(1.25 * enough));
  const points = Math.max(4, Math.min(MOST_POINTS, Math.floor(CURVE_TASKS / tasks)));
  const even = Array.from({ length: points }, (_, k) => Math.ceil(((k + 1) * last) / points));
  return [...new Set([1, processors, ...even])].sort((a, b) => a - b);
}

function tableOf(graph: Graph): TimeTable {
  const [{ name, rows, cols }] = graph.grids;
  return zeroingTimes(graph, new GraphBuilder().grid(name, rows, cols));
}

/** With `--optimal` the page draws the best schedule found, and its tree. */
export function drawPage(simulation: Simulation): Promise<string> {
  const { model, optimum, flags } = simulation;
  const { weights, labels, comparison } = model;
  const { graph, schedule } = optimum ?? { ...simulation, graph: model.synchronised ?? model.graph };
  const curve = speedupCurve(graph, {
    processors: curveProcessors(simulation),
    speeds: flags.speeds,
    weights,
    policy: flags.policy,
    seed: flags.seed,
  });
  const tree = optimum?.scope === 'all-trees' ? ', with the tree that the search chose' : '';
  const drawn: Fact[] = optimum
    ? [
        [
          'drawn above',
          `the best schedule found${tree}`,
          'The makespan and bounds below are those from before the search.',
        ],
      ]
    : [];
  const barriers: Fact[] = graph === model.synchronised ? [['barriers', String(barriersOf(graph))]] : [];
  return schedulePage({
    title: model.title,
    verdict: openingVerdict(simulation),
    time: simulation.unit.meaning,
    facts: [...drawn, ...barriers, ...facts(simulation).filter(([label]) => label !== 'verdict')],
    graph,
    schedule,
    weights,
    labels,
    curve,
    table: model.table && tableOf(graph),
    comparison,
  });
}

export async function drawGraph(
  path: string,
  { graph, synchronised, weights, labels }: Model,
): Promise<string> {
  return (/\.svg$/i.test(path) ? toSvg : toDot)(synchronised ?? graph, { weights, labels });
}
