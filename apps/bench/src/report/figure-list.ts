/** What the picture of the sweep and of each experiment shows. It is not stored with the results, so a picture can change without a new run. */
import type { Cell } from '../section.js';

export interface FigurePanel {
  /** The `id` of its section, if that is not the experiment's own. */
  section?: string;
  /** Takes only the rows with these cells. */
  where?: Record<string, Cell>;
  title: string;
  /** Keys of a row. Bars are grouped by `x`. */
  x: string;
  y: string;
  xTitle?: string;
  yTitle: string;
  logX?: boolean;
  /** A level to draw across the panel. */
  rule?: number;
  /** The key of a bound, of which the highest at each x is drawn. */
  roof?: string;
  /** Whether the scale may leave out 0. */
  zoom?: boolean;
}

export interface Figure {
  kind: 'line' | 'bar' | 'dot';
  /** That of its section, unless given. */
  title?: string;
  /** The key that gives each curve or bar its colour, and its name in the legend. */
  series: string;
  /** Names for the legend, where a cell does not explain itself. */
  names?: Record<string, string>;
  /** Lines of text under the title. */
  notes: string[];
  /** Two in a row. */
  panels: FigurePanel[];
}

const SPEED = 'GFLOP/s';
const [MEASURED, SIMULATED] = ['Measured', 'Simulated on 48 cores'];
const MODEL =
  'Simulated panels use kernel times from the same run. They leave out contention for memory, and the scheduler.';
const WHISKERS = 'A measured bar is the median, and its thin line runs from the slowest run to the fastest.';
const TYPES = ['real', 'complex'];

const sideBySide = (x: string, where?: FigurePanel['where'], subject = ''): FigurePanel[] => [
  { where, x, y: 'gflops', title: MEASURED + subject, yTitle: SPEED },
  { where, x, y: 'simulated', title: SIMULATED + subject, yTitle: SPEED },
];

function treePanels(type: string): FigurePanel[] {
  const axis = { where: { type }, x: 'q', xTitle: 'q, the width in tiles', logX: true };
  return [
    { ...axis, title: `${MEASURED}: ${type}`, y: 'gflops', yTitle: SPEED, roof: 'roofline' },
    { ...axis, title: `${SIMULATED}: ${type}`, y: 'simulated', yTitle: SPEED, roof: 'manyCores' },
    {
      ...axis,
      title: `${MEASURED}: ${type}, against the roofline`,
      y: 'share',
      yTitle: "% of the tree's own roofline",
      rule: 100,
      zoom: true,
    },
    {
      ...axis,
      title: `${SIMULATED}: ${type}, against greedy`,
      y: 'overGreedy',
      yTitle: 'speed over that of greedy TT',
      rule: 1,
    },
  ];
}

const BY_LEVEL = { x: 'levels', xTitle: 'levels of recursion' };
const OVER_CLASSICAL = { ...BY_LEVEL, yTitle: 'speed over the classical product', rule: 1 };
const LARGE = { ...BY_LEVEL, section: 'strassen/large', yTitle: `${SPEED}, counting 2n³ flops` };

const BY_ENTRIES = { x: 'entries', xTitle: 'entries in the matrix', yTitle: 'our speed over theirs' };

export const FIGURES: Record<string, Figure> = {
  sweep: {
    kind: 'dot',
    title: 'The speed of Tilewise beside the npm libraries and OpenBLAS',
    series: 'family',
    notes: [
      'Each dot is one call on a matrix of random shape. Above the line marked "level", Tilewise is faster; below it, slower. ' +
        'The heavy line joins the geometric means of each power of ten.',
    ],
    panels: [
      { ...BY_ENTRIES, y: 'overNpm', title: 'Beside the best of numpy-ts, ml-matrix and mathjs' },
      { ...BY_ENTRIES, y: 'overOpenblas', title: 'Beside OpenBLAS (or BLIS, where that is faster)' },
    ],
  },
  kernels: {
    kind: 'bar',
    series: 'cache',
    names: { in: 'operands in cache', out: 'operands out of cache' },
    notes: [
      'Each kernel runs alone on one core, so nothing is simulated.',
      'TS against TT: tsqrt against geqrt + ttqrt, and tsmqr against unmqr + ttmqr. Above 1, TS is faster.',
    ],
    panels: [
      ...TYPES.map((type) => ({
        where: { type },
        x: 'kernel',
        y: 'gflops',
        title: `${MEASURED}: ${type}`,
        yTitle: SPEED,
      })),
      ...TYPES.map((type) => ({
        section: 'kernels/ts-tt',
        where: { type },
        x: 'kernel',
        y: 'ratio',
        title: `${MEASURED}: ${type}, TS against TT`,
        yTitle: 'TS speed over TT speed',
        rule: 1,
      })),
    ],
  },
  trees: {
    kind: 'line',
    series: 'tree',
    notes: [
      MODEL,
      'plasma and hadri have the domain size that simulates best, chosen for each q and number of cores.',
      'With one domain they are the flat tree, and their curves then hide its own.',
    ],
    panels: TYPES.flatMap(treePanels),
  },
  inverse: {
    kind: 'bar',
    series: 'scheme',
    notes: [
      MODEL,
      WHISKERS,
      'A group is a variant, and whether the inner loop of each of the three steps goes up (U) or down (D).',
    ],
    panels: sideBySide('order'),
  },
  strassen: {
    kind: 'line',
    series: 'layout',
    names: {
      'low-memory': 'low-memory buffers',
      shared: 'shared buffers, as in the thesis',
      private: 'private buffers',
    },
    notes: [MODEL],
    panels: [
      { ...OVER_CLASSICAL, title: MEASURED, y: 'speedup', zoom: true },
      { ...OVER_CLASSICAL, title: SIMULATED, y: 'manySpeedup' },
      { ...LARGE, title: "Simulated on 12 cores: the thesis's 64 x 64 tiles", y: 'fewCores' },
      { ...LARGE, title: `${SIMULATED}: the thesis's 64 x 64 tiles`, y: 'simulated' },
    ],
  },
  cholesky: {
    kind: 'bar',
    series: 'barriers',
    names: {
      none: 'no barriers',
      'fork-join': 'fork-join barriers',
      sync1: 'sync1 barriers',
      sync2: 'sync2 barriers',
    },
    notes: [
      MODEL,
      WHISKERS,
      'Of the ready tasks, max starts the one with the longest path to the end, and min the one with the shortest.',
    ],
    panels: [
      ...sideBySide('order', { policy: 'max' }, ': by order'),
      ...sideBySide('policy', { order: 'right-looking', barriers: 'none' }, ': by policy'),
    ],
  },
};
