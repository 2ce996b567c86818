/** Tile QR on p x q tiles and unlimited processors, with TT kernels unless a table says otherwise. */
import {
  coarseTimes,
  criticalPath,
  eliminationList,
  taskWeights,
  type TimeTable,
  type TreeName,
  zeroingTimes,
} from '@tilewise/dag';
import { formula } from './formula.js';
import { qrGraph, tallShapes } from './graphs.js';
import { countedWeights } from './kernel-flops.js';
import { diagonalTimes, listPath } from './list-path.js';
import { type Pause, range, round, type Rows, rowsOf, type Table, type Value } from './table.js';
import { unevenColumn } from './uneven-column.js';

const path = (tree: TreeName, p: number, q: number): number =>
  criticalPath(qrGraph(tree, p, q).graph, 'flops');

function work(kernels: 'tt' | 'ts'): string {
  return formula('pq', tallShapes(12), (p, q) =>
    taskWeights(qrGraph('greedy', p, q, kernels).graph, 'flops').reduce((sum, weight) => sum + weight),
  );
}

function timeRows(trees: TreeName[], times: (tree: TreeName) => TimeTable): Rows {
  const rows = trees.flatMap((tree) =>
    times(tree)
      .slice(1)
      .map((row, i) => [`${tree}, row ${i + 2}`, row.filter((time) => time !== null)]),
  );
  return Object.fromEntries(rows);
}

function tiledRows(trees: TreeName[], p: number, q: number): Rows {
  return timeRows(trees, (tree) => {
    const { graph, A } = qrGraph(tree, p, q);
    return zeroingTimes(graph, A);
  });
}

function coarse(tree: TreeName): TimeTable {
  const times = coarseTimes(eliminationList(tree, 15, 6));
  if (tree !== 'fibonacci') return times;
  // Fibonacci is defined by a timetable: each column repeats the one before, a row down and two steps later.
  return times.map((row, i) => row.map((_, k) => (k < i ? Number(times[i - k][0]) + 2 * k : null)));
}

function flatFormulas(): Rows {
  const heights = range(2, 20).map((p) => [p]);
  const between = tallShapes(20).filter(([p, q]) => 1 < q && q < p);
  return {
    'q = 1': [formula('p', heights, (p) => path('flat', p, 1))],
    'q = p': [formula('p', heights, (p) => path('flat', p, p))],
    '1 < q < p': [formula('pq', between, (p, q) => path('flat', p, q))],
  };
}

async function grasapShare(pause: Pause): Promise<Rows> {
  const tallest = 100;
  const leads: number[] = [];
  for (const p of range(1, tallest)) {
    // Greedy treats a column alike whatever follows it, so one list serves every q.
    diagonalTimes('greedy', p, p).forEach((greedy, col) =>
      leads.push(greedy - listPath('grasap', p, col + 1)),
    );
    // The time so far grows as the fourth power of p.
    await pause((p / tallest) ** 4);
  }
  const ahead = leads.filter((lead) => lead > 0).length;
  const sizes = [...new Set(leads)].filter((lead) => lead !== 0);
  return {
    shapes: [leads.length],
    'shapes where it is ahead': [ahead],
    'per cent, rounded down': [Math.floor((100 * ahead) / leads.length)],
    'lead, wherever they differ': [sizes.length === 1 ? sizes[0] : sizes.join(' ')],
  };
}

function againstGreedy(p: number, q: number): Value[] {
  const byDomain = range(1, p).map((size) => listPath(`plasma:${size}`, p, q));
  const best = byDomain.indexOf(Math.min(...byDomain)) + 1;
  const [greedy, plasma, fibonacci] = (['greedy', `plasma:${best}`, 'fibonacci'] as const).map((tree) =>
    path(tree, p, q),
  );
  const ratios = (other: number): number[] => [round(other / greedy, 4), round(1 - greedy / other, 4)];
  return [greedy, plasma, best, ...ratios(plasma), fibonacci, ...ratios(fibonacci)];
}

const SIDES = [16, 32, 64, 128];
const LARGE_SHAPES = SIDES.flatMap((p) => SIDES.filter((q) => q <= p).map((q) => [p, q]));

export const chapter3: Table[] = [
  {
    name: 'qr-weights',
    chapter: 3,
    title: 'Weights of the QR kernels, in nb^3/3 flops',
    compute: () => ({
      ...countedWeights(qrGraph('flat', 2, 2).graph),
      ...countedWeights(qrGraph('flat', 2, 2, 'ts').graph),
    }),
  },
  {
    name: 'qr-work',
    chapter: 3,
    title: 'Total weight with each family of kernels, q <= p <= 12',
    compute: () => ({ tt: [work('tt')], ts: [work('ts')] }),
  },
  {
    name: 'qr-coarse',
    chapter: 3,
    title: 'Coarse step that zeroes each tile, 15 x 6',
    compute: () => timeRows(['flat', 'fibonacci', 'greedy'], coarse),
  },
  {
    name: 'qr-tiled',
    chapter: 3,
    title: 'Time at which each tile is zeroed, 15 x 6',
    compute: () => tiledRows(['flat', 'fibonacci', 'greedy', 'binary', 'plasma:5'], 15, 6),
  },
  {
    name: 'qr-asap',
    chapter: 3,
    title: 'Time at which Greedy and Asap zero each tile, 15 x 3',
    compute: () => tiledRows(['greedy', 'asap'], 15, 3),
  },
  {
    name: 'qr-asap-large',
    chapter: 3,
    title: 'Critical paths of Greedy and Asap, up to 128 x 128',
    compute: (pause) =>
      rowsOf(LARGE_SHAPES, pause, ([p, q]) => [`${p} x ${q}`, [path('greedy', p, q), path('asap', p, q)]]),
  },
  { name: 'qr-flat', chapter: 3, title: 'Critical path of FlatTree, p = 2 to 20', compute: flatFormulas },
  {
    name: 'qr-grasap-share',
    chapter: 3,
    title: 'GrASAP against Greedy, q <= p <= 100',
    compute: grasapShare,
  },
  {
    name: 'qr-uneven',
    chapter: 3,
    title: 'One column, if updates weigh 3 and eliminations 2 (times sorted)',
    compute: unevenColumn,
  },
  {
    name: 'qr-p40',
    chapter: 3,
    title: 'Critical paths of Greedy, the best PlasmaTree and Fibonacci, p = 40',
    compute: (pause) => rowsOf(range(1, 40), pause, (q) => [`q = ${q}`, againstGreedy(40, q)]),
  },
];
