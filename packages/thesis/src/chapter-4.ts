/** Cholesky on t x t tiles and P processors. The bound is the thesis's ALAP-derived one. */
import { cholesky, criticalPath, type Graph } from '@tilewise/dag';
import { asapSchedule, bounds, listSchedule, speedupCurve, synchronisedCholesky } from '@tilewise/simulator';
import { formula } from './formula.js';
import { ORDERS, squareGraph } from './graphs.js';
import { countedWeights } from './kernel-flops.js';
import { type Pause, range, round, type Rows, rowsOf, type Table } from './table.js';

/** The points of a curve share the work on its bounds. This many take about a tenth of a second. */
const CURVE_POINTS = 40;

const graphOf = (t: number): Graph => squareGraph(cholesky, t);
const bound = (graph: Graph, processors: number): number => bounds(graph, { processors }).alap;
const makespan = (graph: Graph, processors: number): number => listSchedule(graph, { processors }).makespan;

/** The fewest processors on which `time` comes down to the critical path. */
function fewest(graph: Graph, time: (graph: Graph, processors: number) => number): number {
  const { work, criticalPath: path } = bounds(graph, { processors: 1 });
  let processors = Math.ceil(work / path);
  while (processors < graph.tasks && time(graph, processors) > path) processors++;
  return processors;
}

function boundRow(processors: number): number[] {
  const { alap, work } = bounds(graphOf(5), { processors });
  return [alap, work / alap, work / alap / processors].map((value) => round(value, 2));
}

async function gap(pause: Pause): Promise<Rows> {
  const graph = graphOf(40);
  // With more processors than this no task ever waits, so there is no gap.
  const most = asapSchedule(graph).processors;
  let worst = 1;
  for (let first = 1; first <= most; first += CURVE_POINTS) {
    const last = Math.min(first + CURVE_POINTS - 1, most);
    for (const point of speedupCurve(graph, { processors: range(first, last) })) {
      worst = Math.max(worst, point.makespan / point.bounds.alap);
    }
    await pause(last / most);
  }
  return { 'worst gap': [round(100 * (worst - 1), 2)] };
}

function alpha(t: number): Rows {
  const row = (processors: number): number[] => [processors, round(processors / t ** 2, 3)];
  return { bound: row(fewest(graphOf(t), bound)), 'list schedule': row(fewest(graphOf(t), makespan)) };
}

export const chapter4: Table[] = [
  {
    name: 'cholesky-weights',
    chapter: 4,
    title: 'Weights of the Cholesky kernels, in nb^3/3 flops',
    compute: () => countedWeights(graphOf(3)),
  },
  {
    name: 'cholesky-path',
    chapter: 4,
    title: 'Critical path of Cholesky, t = 2 to 16',
    compute: () => ({ 't x t': [formula('t', ORDERS, (t) => criticalPath(graphOf(t), 'flops'))] }),
  },
  {
    name: 'cholesky-lost-area',
    chapter: 4,
    title: 'Idle time forced at the end, t = 5',
    compute: (pause) =>
      rowsOf(range(1, 5), pause, (processors) => [
        `P = ${processors}`,
        [bounds(graphOf(5), { processors }).lostArea],
      ]),
  },
  {
    name: 'cholesky-bound',
    chapter: 4,
    title: 'ALAP-derived bound, t = 5',
    compute: (pause) =>
      rowsOf(range(1, 10), pause, (processors) => [`P = ${processors}`, boundRow(processors)]),
  },
  {
    name: 'cholesky-synchronised',
    chapter: 4,
    title: 'Processors that bring the second synchronised schedule to the critical path',
    compute: (pause) =>
      rowsOf(range(3, 12), pause, (t) => [`t = ${t}`, [fewest(synchronisedCholesky(t, 2), makespan)]]),
  },
  { name: 'cholesky-gap', chapter: 4, title: 'List schedule above the bound, t = 40, every P', compute: gap },
  {
    name: 'cholesky-alpha',
    chapter: 4,
    title: 'Fewest processors that reach the critical path, alpha = P/t^2, t = 40',
    compute: () => alpha(40),
  },
];
