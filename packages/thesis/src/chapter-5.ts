/** Tile QR with TT kernels on P processors. The bound is the ALAP-derived one, of GrASAP's graph. */
import { criticalPath, type TreeName } from '@tilewise/dag';
import { bounds, listSchedule } from '@tilewise/simulator';
import { qrGraph } from './graphs.js';
import { range, round, rowsOf, type Table, type Value } from './table.js';

const SEARCH_SECONDS = 60;

function bound(p: number, q: number, processors: number): number {
  return bounds(qrGraph('grasap', p, q).graph, { processors }).alap;
}

function makespan(tree: TreeName, p: number, q: number, processors: number): number {
  return listSchedule(qrGraph(tree, p, q).graph, { processors }).makespan;
}

async function fiveByFive(processors: number, signal?: AbortSignal): Promise<Value[]> {
  const { optimalQr } = await import('@tilewise/simulator/optimum');
  const best = await optimalQr({ rows: 5, cols: 5, processors, timeLimit: SEARCH_SECONDS, signal });
  return [
    Math.ceil(bound(5, 5, processors)),
    best.proved ? best.makespan : `${best.lowerBound} to ${best.makespan}`,
    ...(['grasap', 'greedy', 'fibonacci', 'flat'] as const).map((tree) => makespan(tree, 5, 5, processors)),
  ];
}

export const chapter5: Table[] = [
  {
    name: 'qr-20x6',
    chapter: 5,
    title: 'Critical paths of Greedy and GrASAP, 20 x 6',
    compute: () => ({
      '20 x 6': (['greedy', 'grasap'] as const).map((tree) =>
        criticalPath(qrGraph(tree, 20, 6).graph, 'flops'),
      ),
    }),
  },
  {
    name: 'qr-5x5',
    chapter: 5,
    title: 'Bound, proved optimum and list schedules, 5 x 5',
    compute: (pause, signal) =>
      rowsOf(range(1, 14), pause, async (processors) => [
        `P = ${processors}`,
        await fiveByFive(processors, signal),
      ]),
  },
  {
    name: 'qr-34x4',
    chapter: 5,
    title: "A schedule of Fibonacci that beats GrASAP's bound, P = 10",
    compute: (pause) =>
      rowsOf([4, 3], pause, (q) => [
        `34 x ${q}`,
        [round(bound(34, q, 10), 1), makespan('fibonacci', 34, q, 10)],
      ]),
  },
];
